import { DISTINCT_SERIES, formatNumber, formatPercent, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { PlotView } from "../charts/plot-view";
import type { Zoom } from "../charts/zoom";
import { formatEventTime, timeLabel, toAxis } from "../format/times";
import { useZone } from "../zones/zone";
import type { Attribution, ExplainedEvent, Explanation } from "./queries";
import type { Selection } from "./selection";
import { seriesOf } from "./series";

export interface TimelineProps {
  explanation: Explanation;
  selection: Selection;
  /** Clicks add to the selection, and a drag selects in place of zooming. */
  isAdding: boolean;
  zoom: Zoom;
  attribution?: Attribution;
}

export const RAISED_COLOR = "var(--accent)";
export const LOWERED_COLOR = "var(--info)";

const LANE_HEIGHT = 34;
/** In pixels: how near a click must be to an event, and how far the pointer may move within one. */
const REACH = 24;
const SLIP = 6;

/** The events of the range, a lane for each mark, with arrows to the selected one from those that moved it most. */
export function Timeline({ explanation, selection, isAdding, zoom, attribution }: TimelineProps): ReactNode {
  const zone = useZone();
  const { events, marks, start, end } = explanation;
  const series = seriesOf(marks);
  const laneOf = ({ mark }: { mark: string }) => Math.min(Math.max(marks.indexOf(mark), 0), DISTINCT_SERIES);
  const lanes = [...new Set(events.map(laneOf))].sort((a, b) => a - b);
  const x = ({ time }: Pick<ExplainedEvent, "time">) => toAxis(time);
  const color = (event: ExplainedEvent) => seriesColor(laneOf(event));
  const largest = Math.max(...events.map((event) => event.lifetimeInfluence)) || 1;
  const radius = (event: ExplainedEvent) => 2.5 + 4 * Math.sqrt(event.lifetimeInfluence / largest);
  const selected = events.filter(({ index, mark }) => selection.events.includes(index) || mark === selection.mark);

  const pick: Plot.RenderFunction = (_index, scales, _values, _dimensions, { ownerSVGElement: chart }) => {
    let pressedAt = 0;
    chart.addEventListener(
      "pointerdown",
      ({ clientX }) => {
        pressedAt = clientX;
      },
      { capture: true },
    );
    chart.addEventListener("click", (click) => {
      if (Math.abs(click.clientX - pressedAt) > SLIP) return;
      const { left, top } = chart.getBoundingClientRect();
      const distances = events.map((event) =>
        Math.hypot(left + scales.x?.(x(event)) - click.clientX, top + scales.y?.(laneOf(event)) - click.clientY),
      );
      const least = Math.min(...distances);
      if (least > REACH) return;
      const { index } = events[distances.indexOf(least)];
      if (isAdding || click.shiftKey || click.ctrlKey || click.metaKey) selection.toggle(index);
      else selection.set([index]);
    });
    return null;
  };

  function selectBetween(from: number | Date, to: number | Date) {
    const within = events.filter((event) => x(event) >= from && x(event) <= to);
    selection.set([...selection.events, ...within.map(({ index }) => index)]);
  }

  return (
    <PlotView
      label="Timeline of events"
      height={Math.max(lanes.length, 1) * LANE_HEIGHT + 50}
      onBrush={isAdding ? selectBetween : zoom.onBrush}
      plot={() => ({
        marginTop: 12,
        x: { domain: [start, end].map(toAxis), label: timeLabel(start, zone) },
        y: { type: "point", domain: lanes, padding: 0.5, axis: null },
        r: { type: "identity" },
        marks: [
          pick,
          Plot.ruleY(lanes, { stroke: "var(--line)" }),
          Plot.text(lanes, {
            y: lanes,
            text: (lane: number) => series[lane].label,
            frameAnchor: "left",
            dy: -13,
            fill: "var(--muted)",
          }),
          attribution && sourceArrows(attribution, explanation, laneOf),
          Plot.dot(events, {
            x,
            y: laneOf,
            r: radius,
            stroke: color,
            strokeWidth: 1.25,
            fill: color,
            fillOpacity: (event: ExplainedEvent) => 0.7 * (event.backgroundProbability ?? 1),
          }),
          Plot.dot(selected, { x, y: laneOf, r: (event) => radius(event) + 2.5, stroke: "var(--ink)" }),
          Plot.tip(
            events,
            Plot.pointer({ x, y: laneOf, title: (event) => describeEvent(event, zone), maxRadius: REACH }),
          ),
        ],
        opacity: { type: "identity" },
      })}
    />
  );
}

function sourceArrows(
  attribution: Attribution,
  { start, end }: Explanation,
  laneOf: (event: { mark: string }) => number,
) {
  const isShown = ({ time }: Pick<Attribution, "time">) => toAxis(time) >= toAxis(start) && toAxis(time) <= toAxis(end);
  const strongest = Math.abs(attribution.sources[0]?.influence ?? 0);
  const sources = attribution.sources.filter(
    (source) => isShown(source) && isShown(attribution) && Math.abs(source.influence) > 0.05 * strongest,
  );
  type Source = (typeof sources)[number];
  return Plot.arrow(sources, {
    x1: (source: Source) => toAxis(source.time),
    y1: laneOf,
    x2: () => toAxis(attribution.time),
    y2: () => laneOf(attribution),
    bend: 15,
    inset: 6,
    stroke: ({ influence }: Source) => (influence > 0 ? RAISED_COLOR : LOWERED_COLOR),
    strokeWidth: ({ influence }: Source) => 0.5 + (1.5 * Math.abs(influence)) / strongest,
  });
}

function describeEvent(
  { index, mark, time, lifetimeInfluence, backgroundProbability }: ExplainedEvent,
  zone: string,
): string {
  const origin = backgroundProbability === null ? "" : ` · background ${formatPercent(backgroundProbability)}`;
  return `#${index} ${mark}, ${formatEventTime(time, "minute", zone)}\nLifetime influence ${formatNumber(lifetimeInfluence)}${origin}`;
}
