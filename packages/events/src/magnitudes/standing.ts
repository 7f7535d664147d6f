import { countBefore } from "../columns";
import type { Clock, EventSequence } from "../event-log";
import { UNIT_MILLISECONDS } from "../time/clock";

export const YEAR_DAYS = 365;
/** An event counts as this much smaller for each tenfold age in days. */
const FADING = 0.75;
/** Anything larger is a placeholder such as 99. */
const LARGEST_SHOCK = 10;

/** The length of a day on a clock of dates. */
export function dayLength(clock: Clock): number | undefined {
  return clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : undefined;
}

/** The events of the year up to `now`, by how large each is for its age. The first is the main shock. */
export function rankShocks(
  { times, magnitudes }: EventSequence,
  now: number,
  day: number,
): { event: number; standing: number }[] {
  if (!magnitudes) return [];
  const ranked = [];
  for (let event = countBefore(times, now - YEAR_DAYS * day); times[event] <= now; event++) {
    const standing = magnitudes[event] - FADING * Math.log10(1 + (now - times[event]) / day);
    if (magnitudes[event] <= LARGEST_SHOCK) ranked.push({ event, standing });
  }
  return ranked.sort((a, b) => b.standing - a.standing);
}
