import { listNames } from "@aftershock/base";
import { countEvents, dayLength, type EventLog, formatDuration, rankShocks, timeRange } from "@aftershock/events";
import { modelRegistry } from "@aftershock/process";
import { currentLaw, eventsBetween } from "./plan";
import type { MainShock } from "./results";

/** Reasenberg and Jones's generic sequence: 10^(a + b(M − m)) (t + c)^−p events a day of magnitude m or more. */
const GENERIC = { a: -1.67, b: 0.91, c: 0.05, p: 1.08 };
/** A sequence matters if it should bring this many events, and this share of the usual count. */
const LEAST_SEQUENCE = { events: 10, share: 1 };

/** Of the events in the year up to `at`, the one that is the largest for its age. */
export function findMainShock(data: EventLog, at: number): MainShock | null {
  const day = dayLength(data.clock);
  if (day === undefined) return null;
  let found: MainShock | null = null;
  let greatest = -Infinity;
  for (const sequence of data.sequences) {
    const [first] = rankShocks(sequence, at, day);
    if (!first || first.standing <= greatest) continue;
    greatest = first.standing;
    found = { time: sequence.times[first.event], magnitude: Number(sequence.magnitudes?.[first.event]) };
  }
  return found;
}

/** The main shock, if its aftershocks should outnumber the usual events of the horizon after `at`. */
export function sequenceInProgress(data: EventLog, at: number, horizon: number): MainShock | undefined {
  const shock = findMainShock(data, at);
  const day = dayLength(data.clock);
  if (!shock || day === undefined) return undefined;
  const law = currentLaw(data, at);
  if (!law.isUsual) return undefined;
  const { a, b, c, p } = GENERIC;
  const later = (time: number): number => ((time - shock.time) / day + c) ** (1 - p) / (p - 1);
  const expected = 10 ** (a + b * (shock.magnitude - law.least)) * (later(at) - later(at + horizon));
  const past = eventsBetween(data, -Infinity, shock.time);
  const span = shock.time - (timeRange(past)?.start ?? shock.time);
  const usual = span > 0 ? (countEvents(past) * horizon) / span : 0;
  return expected >= Math.max(LEAST_SEQUENCE.events, LEAST_SEQUENCE.share * usual) ? shock : undefined;
}

/** For a forecast that does not adapt to a sequence of aftershocks, when one is in progress. */
export function aftershockWarnings(data: EventLog, at: number, horizon: number): string[] {
  const shock = sequenceInProgress(data, at, horizon);
  if (!shock) return [];
  const models = modelRegistry.all().flatMap(({ name, followsAftershocks }) => (followsAftershocks ? name : []));
  const when = at > shock.time ? `${formatDuration(at - shock.time, data.clock)} before` : "at";
  const advice =
    models.length > 0 ? ` The tool for that is the model ${listNames(models)}: fit it, and forecast with it.` : "";
  return [
    `An earthquake of magnitude ${shock.magnitude} came ${when} the origin. This forecast does not adapt to its ` +
      `aftershocks, so its counts and chances can be wrong several times over.${advice}`,
  ];
}
