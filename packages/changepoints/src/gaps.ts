import { countBefore, type EventSequence, type Outage, type TimeSpan, unobservedBefore } from "@aftershock/events";
import { type Description, describe } from "./describe";
import type { Detection, Search } from "./detectors/detector";
import { moveSequence, moveSpan } from "./move-times";
import type { Behaviour, ChangePoint, Segment } from "./results";

/**
 * The spans that are cut out of a timeline before it is searched, in order. Segments hold a least number of events, so
 * a search cannot make one of a silence; and left in, a silence makes the events around it look like one great burst.
 */
export interface Gaps {
  spans: TimeSpan[];
  /** Those that were found and not given. Each is reported as a segment with no events. */
  outages: Outage[];
}

/** The sequence on a clock that stands still during the gaps. */
export function closeGaps(sequence: EventSequence, { spans }: Gaps): EventSequence {
  return spans.length === 0 ? sequence : moveSequence(sequence, closer(spans));
}

/** As `describe`, for a timeline whose gaps were closed. Times are on the data's clock again. */
export function describeAroundGaps(
  search: Search<{ memory?: number }>,
  markCount: number,
  detection: Detection,
  { spans, outages }: Gaps,
): Description {
  const found = describe(search, markCount, detection);
  if (spans.length === 0) return found;
  const close = closer(spans);
  const { times, size } = search.timeline;
  const silences = new Map(outages.map((outage) => [countBefore(times, close(outage.start), true), outage]));
  // A change that may lie at an outage is that outage.
  const apart = detection.changes.filter(({ index }, at) => {
    const { start, end } = found.changePoints[at].interval;
    const isAt = (other: number): boolean =>
      Math.abs(other - index) < search.quota.least || (times[other] > start && times[other - 1] < end);
    return ![...silences.keys()].some(isAt);
  });
  const changes = [...apart, ...Array.from(silences, ([index, { expected }]) => ({ index, gain: expected }))];
  changes.sort((a, b) => a.index - b.index);
  const closed = outages.length > 0 ? describe(search, markCount, { ...detection, changes }) : found;

  const open = opener(spans);
  const openSpan = <Span extends TimeSpan>(span: Span): Span => moveSpan(span, open);
  const segments: Segment[] = [openSpan(closed.segments[0])];
  const changePoints: ChangePoint[] = [];
  const silent: Behaviour = { rate: 0, markShares: new Array(markCount).fill(0), branchingRatio: 0 };
  closed.changePoints.forEach((change, at) => {
    const next = openSpan(closed.segments[at + 1]);
    const outage = silences.get(change.index);
    if (!outage) {
      changePoints.push({ ...change, time: open(change.time), interval: openSpan(change.interval) });
      segments.push(next);
      return;
    }
    const { start, end, expected } = outage;
    // A Poisson wait passes three times its mean once in twenty.
    const reach = (3 * (end - start)) / expected;
    const edge = { ...change, pValue: Math.min(1, size * Math.exp(-expected)), differences: ["rate" as const] };
    const last = open(times[change.index - 1]);
    const first = Math.max(end, open(times[change.index]));
    changePoints.push(
      { ...edge, time: start, interval: { start: last, end: start + reach }, after: silent },
      { ...edge, time: end, interval: { start: end - reach, end: first }, before: silent },
    );
    segments[segments.length - 1].end = start;
    segments.push({ start, end, events: 0, ...silent }, { ...next, start: end });
  });
  const { score, rate, events } = closed.curves;
  const bins = [
    ...rate.map(openSpan).flatMap((bin) => outside(bin, spans)),
    ...outages.map(({ start, end }) => ({ start, end, rate: 0 })),
  ];
  const curves = {
    ...closed.curves,
    score: score.map((point) => ({ ...point, time: open(point.time) })),
    rate: bins.sort((a, b) => a.start - b.start),
    events: events.map((event) => ({ ...event, time: open(event.time) })),
  };
  return { ...closed, changePoints, segments, curves };
}

function closer(spans: TimeSpan[]): (time: number) => number {
  const before = unobservedBefore(spans);
  return (time) => time - before(time);
}

function opener(spans: TimeSpan[]): (time: number) => number {
  const before = unobservedBefore(spans);
  const seams = Float64Array.from(spans, ({ start }) => start - before(start));
  return (time) => {
    const last = spans[countBefore(seams, time, true) - 1];
    return last ? time + before(last.end) : time;
  };
}

/** The pieces of a span that lie in none of `spans`. */
function outside<Span extends TimeSpan>(span: Span, spans: TimeSpan[]): Span[] {
  const cuts = spans.filter(({ start, end }) => start < span.end && end > span.start);
  const starts = [span.start, ...cuts.map(({ end }) => end)];
  return starts
    .map((start, at) => ({ ...span, start, end: cuts[at]?.start ?? span.end }))
    .filter(({ start, end }) => end > start);
}
