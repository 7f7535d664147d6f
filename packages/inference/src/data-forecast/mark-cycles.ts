import type { EventSequence } from "@aftershock/events";
import type { MarkMix } from "./mark-mix";
import type { Outlook, OutlookRequest } from "./outlook";
import { fitStreamClock, type StreamClock } from "./stream-clock";
import { cellExposures } from "./time-shares";

const MOST_MARKS = 12;
const LEAST_EVENTS = 200;
/** A mark's own calendar would be half believed at this many events, and that of all marks makes up the rest. */
const HALF_EVENTS = 50;
const FLOOR = 1e-6;

/**
 * How much more than its recent share each mark is to be expected in each cell between `edges`, by its own calendar
 * beside that of all marks: [cells][marks]. Undefined if there are no such calendars.
 */
export function markLifts(
  { times, marks }: EventSequence,
  { shares, since }: MarkMix,
  { stream, clock: pooled }: Outlook,
  { clock, holidays }: Pick<OutlookRequest, "clock" | "holidays">,
  edges: Float64Array,
): Float64Array[] | undefined {
  if (since === undefined || !pooled.day) return undefined;
  const commonest = [...shares.keys()].sort((a, b) => shares[b] - shares[a]).slice(0, MOST_MARKS);
  // Each cell's exposure over that of the time in which the shares were measured.
  const relative = (own: StreamClock): Float64Array => {
    const measured = own.exposureThrough(stream.end) - own.exposureThrough(since);
    const exposures = cellExposures(own, edges);
    return exposures.slice(1).map((exposure, cell) => (exposure - exposures[cell]) / measured);
  };
  const usual = relative(pooled);
  const lifts = Array.from(usual, () => new Float64Array(shares.length).fill(1));
  for (const mark of commonest) {
    const own = times.filter((_, event) => marks[event] === mark);
    // A mark that has all but stopped, or has only just begun, shows no cycles.
    if (own.length < LEAST_EVENTS || own[own.length - 1] < since) continue;
    const ahead = relative(
      fitStreamClock({ ...stream, times: own, start: Math.max(stream.start, own[0]) }, clock, holidays),
    );
    const trust = own.length / (own.length + HALF_EVENTS);
    for (const [cell, exposure] of ahead.entries()) {
      const ratio = exposure / usual[cell];
      if (Number.isFinite(ratio)) lifts[cell][mark] = Math.max(FLOOR, ratio) ** trust;
    }
  }
  return lifts;
}
