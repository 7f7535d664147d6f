import { type Clock, describeTime, type TimeSpan } from "@aftershock/events";
import type { CovariateTerm } from "@aftershock/process";
import type { Stream } from "@aftershock/process/calendar";
import {
  describeEffects,
  type Effect,
  estimateCalendarEffects,
  RateFactor,
  termsOf,
} from "@aftershock/process/covariates";
import { describeAssumptions, valuesDuring } from "../covariates/ahead";

/** What a stream's past says of its covariates. */
export interface StreamDrive {
  terms: CovariateTerm[];
  effects: Effect[];
  factor: RateFactor;
}

/** A table must cover this share of the history, and of the horizon, to be used. */
const LEAST_SHARE = 0.5;
const EVENTS_PER_TERM = 10;

/** Undefined if there are no covariates, or too little of them to learn from. */
export function fitStreamDrive(stream: Stream, clock: Clock): StreamDrive | undefined {
  const { covariates: table, times, start, end, unobserved } = stream;
  if (!table) return undefined;
  const edges = [start, ...unobserved.flatMap((span) => [span.start, span.end]), end];
  const spans = edges
    .flatMap((edge, index) =>
      index % 2 === 0 ? { start: Math.max(start, edge), end: Math.min(end, edges[index + 1]) } : [],
    )
    .filter((span) => span.end > span.start);
  const observation = { start, end, spans, times: [times] };
  const { terms, covered } = termsOf(table, observation);
  if (terms.length === 0 || !(covered >= LEAST_SHARE) || times.length < EVENTS_PER_TERM * terms.length)
    return undefined;
  const fitted = estimateCalendarEffects({ table, terms, observation }, clock);
  return { terms, effects: describeEffects(terms, fitted), factor: new RateFactor(table, terms, fitted) };
}

/**
 * The stream without its covariates if they say little of the horizon. Its intervals come from past errors, and only
 * then do those include what the covariates would have explained.
 */
export function withUsableCovariates(stream: Stream, ahead: TimeSpan): Stream {
  const { covariates: table, ...plain } = stream;
  if (!table) return stream;
  const names = table.columns.map(({ name }) => name);
  return valuesDuring(table, names, ahead).some(({ share }) => share >= LEAST_SHARE) ? stream : plain;
}

/** Says why a forecast did not use the covariates of `given`, or what it assumed of them. */
export function describeStreamDrive(
  given: Stream,
  drive: StreamDrive | undefined,
  ahead: TimeSpan,
  clock: Clock,
): string[] {
  const table = given.covariates;
  if (!table) return [];
  if (drive) return describeAssumptions(drive.terms, table, ahead, clock);
  const reason = withUsableCovariates(given, ahead).covariates
    ? "they cover less than half of the history, never vary in it, or are too many for its events"
    : `they end at ${describeTime(table.end, clock)}, so their future values are missing for most of the horizon. ` +
      "It assumes that they go on much as they have. Extend the table, or pass --assume";
  return [`The forecast does not use the covariates in ${table.name}: ${reason}.`];
}
