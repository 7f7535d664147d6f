// Where a change that has been noticed began: at the event that makes it likeliest.
import { countBefore } from "@aftershock/events";
import type { Episode } from "./episodes";
import { shareEvidence } from "./evidence";
import type { Feed } from "./feed";
import type { Layout } from "./layout";
import type { RateKind } from "./rate-test";

type Onset = Pick<Episode, "since" | "observed" | "expected">;

interface Change extends Pick<Episode, "time" | "usual"> {
  /** It began no sooner than this. */
  earliest: number;
}

/** A day that has had no more than this many events, or this share of an average day's, has not begun. */
const BEFORE_DAWN = { events: 3, share: 0.08 };

export function onsetOfRateChange(layout: Layout, kind: RateKind, { earliest, time, usual }: Change): Onset {
  const { times } = layout.feed;
  const isSurge = kind === "surge";
  const end = isSurge ? countBefore(times, time, true) : layout.indexAt(time);
  const exposure = isSurge ? layout.clock.exposureThrough(time) : layout.exposureAt(time);
  const onsetAt = (since: number, first: number): Onset => ({
    since,
    observed: end - first,
    expected: usual * Math.max(0, exposure - layout.exposureAt(since)),
  });
  const gainOf = ({ observed, expected }: Onset): number => {
    // Without one more event expected, a surge would always seem to begin with its last.
    const due = expected + Number(isSurge);
    if (observed > due !== isSurge) return 0;
    return (observed > 0 ? observed * Math.log(observed / due) : 0) - observed + due;
  };
  let best = onsetAt(earliest, layout.indexAt(earliest));
  for (let event = layout.indexAt(earliest); event < end; ) {
    const next = countBefore(times, times[event], true);
    const onset = isSurge ? onsetAt(times[event], event) : onsetAt(times[event] + layout.clock.step, next);
    if (gainOf(onset) >= gainOf(best)) best = onset;
    event = next;
  }
  return best;
}

export function onsetOfMixChange(
  { times, marks }: Feed,
  isCounted: (mark: number) => boolean,
  isRise: boolean,
  { earliest, time, usual }: Change,
): Onset {
  const end = countBefore(times, time, true);
  let best = { since: time, observed: 0, expected: 0 };
  let bestGain = -Infinity;
  let observed = 0;
  for (let event = end - 1; times[event] >= earliest; event--) {
    if (isCounted(marks[event])) observed++;
    if (times[event - 1] === times[event]) continue;
    const expected = usual * (end - event);
    const gain = observed > expected === isRise ? shareEvidence(observed, end - event, expected, 1) : 0;
    if (!(gain > bestGain)) continue;
    bestGain = gain;
    best = { since: times[event], observed, expected };
  }
  return best;
}

/** Whether a drop that was noticed at `time` began with that day: not much before it, nor after it had got going. */
export function isQuietSinceDawn(layout: Layout, since: number, time: number, usual: number): boolean {
  const { clock, leeway, stretch } = layout;
  if (!clock.days || !leeway) return false;
  const dawn = clock.days.timeAt(leeway.dayAt(time - 1e-4 * clock.days.length));
  if (since <= dawn) return layout.exposureAt(dawn) - layout.exposureAt(since) < BEFORE_DAWN.share * stretch;
  return layout.count(dawn, since) <= Math.max(BEFORE_DAWN.events, BEFORE_DAWN.share * usual * stretch);
}
