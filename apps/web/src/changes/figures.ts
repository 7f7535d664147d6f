import { dot, lineY, rect, rectY, ruleX, ruleY, tickX } from "@observablehq/plot";
import type { Figure } from "../charts/figure";
import { REFERENCE_COLOR, seriesColor, seriesLegend } from "../charts/palette";
import { type EventTime, timeLabel, toAxis, type Unit, unitName } from "../format/times";

interface Span {
  start: EventTime;
  end: EventTime;
}

/** One searched timeline: a sequence, or all the trials together. */
export interface SearchedTimeline {
  unit: Unit;
  marks: readonly string[];
  changePoints: readonly { time: EventTime; interval: Span }[];
  segments: readonly (Span & { rate: number })[];
  threshold?: number | null;
  score: readonly { time: EventTime; score: number }[];
  rate: readonly (Span & { rate: number })[];
  events: readonly { time: EventTime; mark: number }[];
}

const [RATE, CHANGE, SEGMENT] = [0, 1, 6].map(seriesColor);
const CHANGE_LEGEND = { label: "Change, with its 95% interval", color: CHANGE, shape: "dashed" } as const;
const MOST_LANES = 8;

/** What the three charts share, so that they line up: the time axis, and the changes drawn across it. */
function frameOf({ changePoints, segments }: SearchedTimeline) {
  const start = segments[0].start;
  const end = segments[segments.length - 1].end;
  const band = { x1: ({ start }: Span) => toAxis(start), x2: ({ end }: Span) => toAxis(end) };
  return {
    band,
    x: {
      label: timeLabel(start),
      domain: [start, end].map(toAxis),
      ...(typeof start === "number" && { tickFormat: "~f" }),
    },
    changes: [
      rect(
        changePoints.map(({ interval }) => interval),
        { ...band, fill: CHANGE, fillOpacity: 0.15 },
      ),
      ruleX(changePoints, { x: ({ time }) => toAxis(time), stroke: CHANGE, strokeWidth: 1.5, strokeDasharray: "4 3" }),
    ],
  };
}

export function rateFigure(timeline: SearchedTimeline): Figure {
  const { band, x, changes } = frameOf(timeline);
  // A short burst of a segment would otherwise flatten all else.
  const top = 1.1 * Math.max(...timeline.rate.map(({ rate }) => rate));
  const label = `Events per ${unitName(timeline.unit)}`;
  return {
    title: "Rate and segments",
    legend: [
      { label: "Rate", color: RATE },
      { label: "Mean of a segment", color: SEGMENT, shape: "line" },
      CHANGE_LEGEND,
    ],
    rows: timeline.rate.map(({ start, end, rate }) => ({ start, end, rate })),
    plot: () => ({
      x,
      y: { label, domain: [0, top], clamp: true },
      marks: [
        rectY(timeline.rate, { ...band, y: "rate", fill: RATE, fillOpacity: 0.55, tip: true }),
        ruleY(timeline.segments, { ...band, y: "rate", stroke: SEGMENT, strokeWidth: 2 }),
        ...changes,
      ],
    }),
  };
}

export function scoreFigure(timeline: SearchedTimeline): Figure {
  const { x, changes } = frameOf(timeline);
  const thresholds = typeof timeline.threshold === "number" ? [timeline.threshold] : [];
  return {
    title: "Score",
    description: "The evidence for a change at each time, as a log-likelihood ratio.",
    legend: [
      { label: "Score", color: RATE, shape: "line" },
      ...thresholds.map(() => ({ label: "Threshold", color: REFERENCE_COLOR, shape: "line" as const })),
      CHANGE_LEGEND,
    ],
    rows: timeline.score.map(({ time, score }) => ({ time, score })),
    height: 190,
    plot: () => ({
      x,
      y: { label: "Score (nats)", zero: true },
      marks: [
        ...changes,
        ruleY(thresholds, { stroke: REFERENCE_COLOR }),
        lineY(timeline.score, { x: ({ time }) => toAxis(time), y: "score", stroke: RATE, tip: "x" }),
      ],
    }),
  };
}

export function eventsFigure(timeline: SearchedTimeline): Figure {
  const { x, changes } = frameOf(timeline);
  const { marks, events } = timeline;
  const lanes = Math.min(marks.length, MOST_LANES);
  const channels = {
    x: ({ time }: (typeof events)[number]) => toAxis(time),
    y: ({ mark }: (typeof events)[number]) => Math.min(mark, lanes - 1),
  };
  const stroke = ({ mark }: (typeof events)[number]): string => seriesColor(mark);
  return {
    title: "Events",
    description: "Every event, or an even sample of 2,000.",
    legend: marks.length > 1 ? seriesLegend(marks, "line") : [],
    rows: events.map(({ time, mark }) => ({ time, mark: marks[mark] })),
    height: 76 + 18 * lanes,
    plot: () => ({
      x,
      y: { axis: null, type: "band", grid: false },
      color: { type: "identity" },
      marks: [
        tickX(events, { ...channels, stroke, strokeOpacity: 0.6 }),
        dot(events, {
          ...channels,
          r: 0,
          channels: { Mark: ({ mark }) => marks[mark] },
          tip: { format: { y: false } },
        }),
        ...changes,
      ],
    }),
  };
}
