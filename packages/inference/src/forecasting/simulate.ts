import { checkNumber, checkSeed, checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import { type Clock, type EventSequence, formatDuration } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { growCases } from "../cases/grow-cases";
import { growOneByOne, growPaths, PathRecord } from "./grow-paths";
import type { SimulateRequest, Simulation } from "./results";

const BATCH_SIZE = 250;
const MOST_SEQUENCES = 1_000_000;
/** Over all sequences. */
const MOST_EVENTS = 20_000_000;

/** The sequences that a number of events ended, and how long the shortest of them lasted. */
interface Stops {
  sequences: number;
  shortest: number;
}

/** Throws an `InputError` for a request that no model could satisfy. */
export function checkSimulateRequest({
  sequences = 1,
  horizon,
  events,
  start,
  seed,
  maxEvents,
}: SimulateRequest): void {
  if (horizon === undefined && events === undefined) {
    throw new InputError("Say how much to simulate: give a horizon, a number of events, or both.");
  }
  checkWholeNumber("The number of sequences", sequences, 1, MOST_SEQUENCES);
  checkNumber("The horizon", horizon, "a positive length of time", (time) => time > 0);
  checkWholeNumber("The number of events in each sequence", events, 1, Math.floor(MOST_EVENTS / sequences));
  checkWholeNumber("The cap on each sequence's events", maxEvents, 1, Math.floor(MOST_EVENTS / sequences));
  checkNumber("The start", start);
  checkSeed(seed);
}

/** The cap on each sequence's events where a request gives none: far more than a stable process would reach. */
export function usualEventCap(model: Model, { sequences = 1, horizon = Infinity, events }: SimulateRequest): number {
  const typical = horizon / model.meanGap;
  const roomy = events ?? Math.max(Math.ceil(20 * typical), Math.ceil(100_000 / Math.sqrt(sequences)));
  return Math.min(roomy, Math.floor(MOST_EVENTS / sequences));
}

/** Draws new sequences from a model, each from an empty history. */
export async function simulate(
  model: Model,
  request: SimulateRequest,
  { signal, onProgress }: JobControl = {},
): Promise<Simulation> {
  checkSimulateRequest(request);
  const { sequences: count = 1, horizon = Infinity, events = Infinity, start = 0, seed = 0 } = request;
  const cap = request.maxEvents ?? usualEventCap(model, request);

  const pace = pacer(signal);
  const sequences: EventSequence[] = [];
  const stops: Stops = { sequences: 0, shortest: Infinity };
  while (sequences.length < count) {
    const records = Array.from({ length: Math.min(BATCH_SIZE, count - sequences.length) }, () => new PathRecord());
    const fromNothing = model.process.draw ? growOneByOne : growPaths;
    // An opening event has no position, which a model of positions would need.
    const grow = model.ends && !model.space ? growCases : fromNothing;
    const stopped = await grow(model, {
      history: toSequence(model, "", new PathRecord(), { start }),
      elapsed: 0,
      paths: records.length,
      horizon,
      mostEvents: Math.min(events, cap),
      random: new Random(seed, sequences.length),
      pace,
      onEvent: (path, offset, drawn, index) => records[path].add(start + offset, drawn, index),
    });
    records.forEach((record, path) => {
      const wasStopped = stopped.includes(path);
      const end = horizon < Infinity && !wasStopped ? start + horizon : (record.times.at(-1) ?? start);
      if (wasStopped) {
        stops.sequences++;
        stops.shortest = Math.min(stops.shortest, end - start);
      }
      sequences.push(toSequence(model, String(sequences.length), record, { start, end }));
    });
    onProgress?.(sequences.length, count);
  }
  return {
    log: toLog(model, sequences),
    cappedSequences: cap < events ? stops.sequences : 0,
    warnings: [
      ...stopWarnings(stops, { count, horizon, events, cap }, model.clock),
      ...(model.covariates
        ? ["The covariates are held at their usual values. To set them, forecast with --assume."]
        : []),
      ...(model.attributes
        ? ["Each event borrowed the attributes of a training event with its mark. They are not written."]
        : []),
    ],
  };
}

/** A sequence that ends before its horizon holds too few events, whether the cap or the number asked for ended it. */
function stopWarnings(
  stops: Stops,
  { count, horizon, events, cap }: Record<"count" | "horizon" | "events" | "cap", number>,
  clock: Clock,
): string[] {
  const isCapped = cap < events;
  if (stops.sequences === 0 || (!isCapped && horizon === Infinity)) return [];
  const which = count === 1 ? "The sequence was" : `${stops.sequences} of ${count} sequences were`;
  const shortest = `${stops.sequences > 1 ? "the shortest " : ""}after ${formatDuration(stops.shortest, clock)}`;
  const when = horizon === Infinity ? "" : `, ${shortest} of a horizon of ${formatDuration(horizon, clock)}`;
  const limit = isCapped ? `the cap of ${cap} events` : `the ${events} events that were asked for`;
  const advice = isCapped
    ? "The process may be explosive; if it is not, raise the cap."
    : "To reach the horizon, give no number of events.";
  return [`${which} stopped at ${limit}${when}. ${advice}`];
}

function toSequence(model: Model, id: string, record: PathRecord, window: EventSequence["window"]): EventSequence {
  const { times, marks, positions, magnitudes } = record;
  const axes = positions ?? (model.space && Array.from({ length: model.space.dimensions }, () => []));
  return {
    id,
    times: Float64Array.from(times),
    marks: Int32Array.from(marks),
    ...(axes && { positions: axes.map((axis) => Float64Array.from(axis)) }),
    ...(magnitudes && { magnitudes: Float64Array.from(magnitudes) }),
    window,
  };
}

/** Gives empty sequences the magnitude column too, since all the sequences of a log have the same columns. */
function toLog({ marks, clock, space }: Model, sequences: EventSequence[]): Simulation["log"] {
  const hasMagnitudes = sequences.some((sequence) => sequence.magnitudes);
  const alike = hasMagnitudes
    ? sequences.map((sequence) => ({ magnitudes: new Float64Array(0), ...sequence }))
    : sequences;
  return { sequences: alike, marks, clock, ...(space && { space }) };
}
