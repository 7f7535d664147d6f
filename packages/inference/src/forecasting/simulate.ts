import { checkNumber, checkSeed, checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { growOneByOne, growPaths, PathRecord } from "./grow-paths";
import type { SimulateRequest, Simulation } from "./results";

const BATCH_SIZE = 250;
const MOST_SEQUENCES = 1_000_000;
/** Over all sequences. */
const MOST_EVENTS = 20_000_000;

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

/** Draws new sequences from a model, each from an empty history. */
export async function simulate(
  model: Model,
  request: SimulateRequest,
  { signal, onProgress }: JobControl = {},
): Promise<Simulation> {
  checkSimulateRequest(request);
  const { sequences: count = 1, horizon = Infinity, events = Infinity, start = 0, seed = 0 } = request;
  const typical = Math.min(events, horizon / model.meanGap);
  const roomy = request.events ?? Math.max(Math.ceil(20 * typical), Math.ceil(100_000 / Math.sqrt(count)));
  const cap = request.maxEvents ?? Math.min(roomy, Math.floor(MOST_EVENTS / count));

  const pace = pacer(signal);
  const sequences: EventSequence[] = [];
  let cappedSequences = 0;
  while (sequences.length < count) {
    const records = Array.from({ length: Math.min(BATCH_SIZE, count - sequences.length) }, () => new PathRecord());
    const grow = model.process.draw ? growOneByOne : growPaths;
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
    if (cap < events) cappedSequences += stopped.length;
    records.forEach((record, path) => {
      const ranOut = horizon < Infinity && !stopped.includes(path);
      const end = ranOut ? start + horizon : (record.times.at(-1) ?? start);
      sequences.push(toSequence(model, String(sequences.length), record, { start, end }));
    });
    onProgress?.(sequences.length, count);
  }
  const warning =
    `${cappedSequences} of ${count} sequences were stopped at the cap of ${cap} events. ` +
    "The process may be explosive; if it is not, raise the cap.";
  return { log: toLog(model, sequences), cappedSequences, warnings: cappedSequences > 0 ? [warning] : [] };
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
