import { zoneAxis } from "@aftershock/events/local-time";
import { framed, USUAL_HEIGHT } from "@aftershock/report/plot";
import { plot as draw, type PlotOptions } from "@observablehq/plot";
import { type ReactNode, type RefObject, useEffect, useLayoutEffect, useRef, useState } from "react";
import { useZone } from "../zones/zone";
import { attachBrush, type BrushHandler } from "./brush";

export interface PlotViewProps {
  label: string;
  /** What it shows, for those who cannot see it. */
  alt?: string;
  /** Plot's options for the width that there is, in pixels. Titles and legends belong to the frame, not here. */
  plot: (width: number) => PlotOptions;
  /** In pixels, unless `plot` sets its own. */
  height?: number;
  /** Makes the chart selectable by dragging along x. */
  onBrush?: BrushHandler;
  /** Receives the element that holds the drawing. */
  container?: RefObject<HTMLDivElement | null>;
}

/** An Observable Plot that fills its parent's width and follows the theme. */
export function PlotView({ label, alt, plot, height, onBrush, container }: PlotViewProps): ReactNode {
  const own = useRef<HTMLDivElement>(null);
  const holder = container ?? own;
  const [width, setWidth] = useState(0);
  const zone = useZone();
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, [holder]);
  useLayoutEffect(() => {
    if (width === 0) return;
    const chart = drawInZone(framed(withRoomForDates(plot(width)), width, height), width, zone);
    for (const style of chart.querySelectorAll("style")) style.remove();
    // Plot labels each group of marks, which is no use to a reader of the one image that they make up.
    chart.setAttribute("aria-hidden", "true");
    if (onBrush) attachBrush(chart, onBrush);
    holder.current?.replaceChildren(chart);
  }, [width, height, plot, onBrush, holder, zone]);
  return (
    <div
      ref={holder}
      role="img"
      aria-label={alt ? `${label}. ${alt}` : label}
      className="min-w-0"
      style={{ minHeight: width ? undefined : (height ?? USUAL_HEIGHT) }}
    />
  );
}

/** Pixels between the ticks of an axis of dates. */
const TICK_SPACING = 100;

/** Plot ticks dates in UTC. The first drawing gives the span of the axis, and the second has the zone's ticks. */
function drawInZone(options: PlotOptions, width: number, zone: string): ReturnType<typeof draw> {
  const chart = draw(options);
  const scale = chart.scale("x");
  if (zone === "UTC" || scale?.type !== "utc" || Array.isArray(options.x?.ticks)) return chart;
  const [from, to] = [...(scale.domain ?? [])].map(Number);
  return draw({ ...options, x: { ...options.x, ...zoneAxis(from, to, width / TICK_SPACING, zone) } });
}

/** Ticks of dates take two lines, below which the axis's label must go. */
function withRoomForDates(options: PlotOptions): PlotOptions {
  return options.x?.label?.startsWith("Date (") ? { marginBottom: 50, ...options } : options;
}
