import { plot as draw, type PlotOptions } from "@observablehq/plot";
import { type ReactNode, type RefObject, useEffect, useLayoutEffect, useRef, useState } from "react";
import { attachBrush, type BrushHandler } from "./brush";
import { framed, USUAL_HEIGHT } from "./figure";

export interface PlotViewProps {
  label: string;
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
export function PlotView({ label, plot, height, onBrush, container }: PlotViewProps): ReactNode {
  const own = useRef<HTMLDivElement>(null);
  const holder = container ?? own;
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, [holder]);
  useLayoutEffect(() => {
    if (width === 0) return;
    const chart = draw(framed(plot(width), width, height));
    for (const style of chart.querySelectorAll("style")) style.remove();
    // Plot labels each group of marks, which is no use to a reader of the one image that they make up.
    chart.setAttribute("aria-hidden", "true");
    if (onBrush) attachBrush(chart, onBrush);
    holder.current?.replaceChildren(chart);
  }, [width, height, plot, onBrush, holder]);
  return (
    <div
      ref={holder}
      role="img"
      aria-label={label}
      className="min-w-0"
      style={{ minHeight: width ? undefined : (height ?? USUAL_HEIGHT) }}
    />
  );
}
