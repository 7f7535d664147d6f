import { type EventSequence, rankShocks } from "@aftershock/events";
import type { MagnitudeLaw } from "../../magnitudes";

const MOST_SHOCKS = 4;
/** A later event has a productivity of its own if, for its age, it is within this many magnitudes of the main shock. */
const NEAR_MAIN = 1.5;

/**
 * The large shocks of the sequence in progress, by their indices in time order. The first is the main shock: the event
 * of the last year that is the largest for its age.
 */
export function findShocks(history: EventSequence, law: MagnitudeLaw, now: number, day: number): number[] {
  const [main, ...others] = law.isUsual ? rankShocks(history, now, day) : [];
  if (!main) return [];
  const later = others.filter(({ event, standing }) => event > main.event && standing > main.standing - NEAR_MAIN);
  return [main, ...later.slice(0, MOST_SHOCKS - 1)].map(({ event }) => event).sort((a, b) => a - b);
}

/** −log of the share of events at least as large. It goes on rising where the law has its ceiling. */
export function rarityOf(magnitude: number, law: MagnitudeLaw): number {
  const beyond = Math.max(0, magnitude - law.greatest) / law.excess;
  const within = Math.min(magnitude, law.greatest);
  // A rounded magnitude stands for the middle of its step.
  return beyond - Math.log((law.shareFrom(within) + law.shareFrom(within + 1e-3)) / 2);
}

/**
 * The chance that an event is listed, if the share `rank` of all events is at least as large. It is logistic in the
 * magnitude, and a half where rank × blindness is 1.
 */
export function chanceListed(blindness: number, rank: number): number {
  return 1 / (1 + (blindness * rank) ** 2);
}

/** The mean of that chance over all events. */
export function listedShare(blindness: number): number {
  return blindness < 1e-9 ? 1 : Math.atan(blindness) / blindness;
}
