import {
  type Axis,
  DISTINCT_SERIES,
  type EventTime,
  type FigureView,
  type Layer,
  plural,
  seriesLegend,
  type Unit,
  unitName,
} from "@aftershock/report";

interface Span {
  start: EventTime;
  end: EventTime;
}

/** One searched timeline: a sequence, or all the trials together. */
export interface SearchedTimeline {
  unit: Unit;
  joint?: boolean;
  marks: readonly string[];
  changePoints: readonly { time: EventTime; interval: Span }[];
  segments: readonly (Span & { rate: number })[];
  threshold?: number;
  score: readonly { time: EventTime; score: number }[];
  rate: readonly (Span & { rate: number })[];
  events: readonly { time: EventTime; mark: number }[];
}

const CHANGE_COLOR = 1;
const SEGMENT_COLOR = 6;

/** The three figures share their axis of time, so that they line up. */
function timeAxis({ segments }: SearchedTimeline): Axis {
  return { scale: "time", domain: [segments[0].start, segments[segments.length - 1].end] };
}

function changeLayers({ changePoints }: SearchedTimeline): Layer[] {
  if (changePoints.length === 0) return [];
  const look = { label: "Change, with its 95% interval", color: CHANGE_COLOR };
  return [
    { type: "spans", ...look, spans: changePoints.map(({ interval }) => ({ x: interval.start, x2: interval.end })) },
    { type: "rules", ...look, dashed: true, axis: "x", at: changePoints.map(({ time }) => time) },
  ];
}

export function rateHeading(unit: Unit, joint = false): string {
  return `Events per ${unitName(unit)}${joint ? " in each sequence" : ""}`;
}

export function rateFigure(timeline: SearchedTimeline): FigureView {
  const points = (spans: SearchedTimeline["rate"]) =>
    spans.map(({ start, end, rate }) => ({ x: start, x2: end, y: rate }));
  // A short burst of a segment would otherwise flatten all else.
  const top = 1.1 * Math.max(...timeline.rate.map(({ rate }) => rate));
  return {
    kind: "figure",
    id: "rate",
    title: "Rate and segments",
    alt: `Bars of the rate of events over time, with ${plural(timeline.changePoints.length, "change")} marked.`,
    x: timeAxis(timeline),
    y: { label: rateHeading(timeline.unit, timeline.joint), domain: [0, top] },
    layers: [
      { type: "bars", label: "Rate", faint: true, points: points(timeline.rate) },
      { type: "levels", label: "Mean of a segment", color: SEGMENT_COLOR, points: points(timeline.segments) },
      ...changeLayers(timeline),
    ],
    data: timeline.rate.map(({ start, end, rate }) => ({ start, end, rate })),
  };
}

export function scoreFigure(timeline: SearchedTimeline): FigureView {
  const { score: curve, threshold } = timeline;
  const thresholds: Layer[] =
    typeof threshold === "number"
      ? [{ type: "rules", label: "Threshold", color: "reference", axis: "y", at: [threshold] }]
      : [];
  return {
    kind: "figure",
    id: "score",
    title: "Score",
    description: "The evidence for a change at each time, as a log-likelihood ratio.",
    alt: `A line of the score over time, with ${plural(timeline.changePoints.length, "change")} marked.`,
    height: 190,
    x: timeAxis(timeline),
    y: { label: "Score (nats)", zero: true },
    layers: [
      ...changeLayers(timeline),
      ...thresholds,
      { type: "line", label: "Score", points: curve.map(({ time, score }) => ({ x: time, y: score })) },
    ],
    data: curve.map(({ time, score }) => ({ time, score })),
  };
}

export function eventsFigure(timeline: SearchedTimeline): FigureView {
  const { marks, events } = timeline;
  const rows = seriesLegend(marks).map(({ label }) => label);
  const strokes = rows.map(
    (row, color): Layer => ({
      type: "ticks",
      label: marks.length > 1 ? row : undefined,
      color,
      points: events
        .filter(({ mark }) => Math.min(mark, DISTINCT_SERIES) === color)
        .map(({ time }) => ({ x: time, y: row })),
    }),
  );
  return {
    kind: "figure",
    id: "events",
    title: "Events",
    description: "Every event, or an even sample of 2,000.",
    alt: `A stroke for each of ${plural(events.length, "event")} along time, in a row for each mark.`,
    height: 76 + 18 * rows.length,
    x: timeAxis(timeline),
    y: { scale: "category", domain: rows, hidden: true },
    layers: [...strokes, ...changeLayers(timeline)],
    data: events.map(({ time, mark }) => ({ time, mark: marks[mark] })),
  };
}
