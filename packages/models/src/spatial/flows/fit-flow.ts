import { InputError } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { FitContext, ModelSpec, ModelState } from "@aftershock/process";
import { loadBackend, tf } from "@aftershock/tensor";
import { Parameters } from "../../neural/training/parameters";
import { type TrainingTask, train } from "../../neural/training/trainer";
import type { Columns } from "../frame";
import { FlowInTime } from "./flow-in-time";
import type { PairedOptions } from "./paired-options";
import type { PlacesInTime } from "./placed-process";

interface Located {
  times: Float64Array;
  positions: Columns;
}

/** Validation scores at most this many events, evenly spaced, since it uses the converged solver after every epoch. */
const MOST_VALIDATED = 4096;

/** Trains a flow by the likelihood of the positions alone. */
export async function fitFlow(context: FitContext<PairedOptions>, variesInTime: boolean): Promise<ModelState> {
  await loadBackend();
  const { spec, seed } = context;
  const events = locatedIn(context.train);
  const count = events.times.length;
  if (count === 0) throw new InputError("The training data has no scored event with a position.");
  const stored = context.resume ?? context.initial;
  const parameters = new Parameters(stored ? { arrays: stored.arrays } : { seed });
  try {
    const flow = new FlowInTime({ spec, parameters, train: context.train }, variesInTime);
    const { batchSize, minSteps } = spec.options;
    const batches = Math.min(count, Math.max(minSteps, Math.ceil(count / batchSize)));
    const task: TrainingTask = {
      parameters,
      steps(random) {
        const order = random.shuffle(Array.from(events.times.keys()));
        return Array.from({ length: batches }, (_, batch) => () => {
          const members = order.slice(
            Math.floor((count * batch) / batches),
            Math.floor((count * (batch + 1)) / batches),
          );
          const { times, positions } = pick(events, members);
          return tf.neg(tf.mean(flow.roughLogDensities(times, positions)));
        });
      },
      validate: context.validation && validator(flow, locatedIn(context.validation)),
    };
    return await train(task, spec.options, context);
  } finally {
    parameters.dispose();
  }
}

export async function restoreFlow(
  spec: ModelSpec<PairedOptions>,
  { arrays }: ModelState,
  variesInTime: boolean,
): Promise<PlacesInTime> {
  await loadBackend();
  const parameters = new Parameters({ arrays });
  try {
    return new FlowInTime({ spec, parameters }, variesInTime);
  } catch (error) {
    parameters.dispose();
    throw error;
  }
}

function validator(flow: FlowInTime, events: Located): TrainingTask["validate"] {
  if (events.times.length === 0) return undefined;
  const stride = Math.ceil(events.times.length / MOST_VALIDATED);
  const { times, positions } = pick(
    events,
    [...events.times.keys()].filter((event) => event % stride === 0),
  );
  return () => sum(flow.logDensity(times, positions)) / times.length;
}

/** The scored events that have a position. */
function locatedIn({ sequences, space }: EventLog): Located {
  const times: number[] = [];
  const positions = Array.from({ length: space?.dimensions ?? 0 }, (): number[] => []);
  for (const sequence of sequences) {
    const own = sequence.positions;
    for (let event = scoredSpan(sequence)?.first ?? Infinity; own && event < sequence.times.length; event++) {
      if (own.some((axis) => Number.isNaN(axis[event]))) continue;
      times.push(sequence.times[event]);
      for (const [axis, column] of positions.entries()) column.push(own[axis][event]);
    }
  }
  return { times: Float64Array.from(times), positions: positions.map((column) => Float64Array.from(column)) };
}

function pick({ times, positions }: Located, events: number[]): Located {
  const from = (column: Float64Array): Float64Array => Float64Array.from(events, (event) => column[event]);
  return { times: from(times), positions: positions.map(from) };
}
