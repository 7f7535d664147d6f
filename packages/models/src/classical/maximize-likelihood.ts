import { InputError, pacer } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { type FitContext, logLikelihood, type PointProcess } from "@aftershock/process";
import { fitBySolver } from "./fit-by-solver";
import { countTraining, UNSEEN_COUNT } from "./training-counts";

/** A family of processes with a few parameters. The search works best where each parameter's scale is about 1. */
export interface ParametricFamily {
  start: number[];
  /** Bounds on each parameter. By default there are none. */
  lower?: number[];
  upper?: number[];
  process(parameters: number[]): PointProcess;
}

const DIFFERENCE_STEP = 1e-4;
const USUAL_ITERATIONS = 200;
/** In nats per event. Differences of a numerically integrated likelihood cannot resolve less. */
const TOLERANCE = 1e-8;

/**
 * The parameters under which the training events are likeliest, by a quasi-Newton search with central differences.
 * One step reads the data twice for each parameter. It reports progress, makes checkpoints and can be cancelled, and
 * takes as many steps as the model's option `iterations` allows, if it has one.
 */
export async function maximizeLikelihood(context: FitContext<object>, family: ParametricFamily): Promise<number[]> {
  const { spec, train, validation, signal } = context;
  countTraining(train);
  const { meanGap } = spec.scaling;
  const lower = Float64Array.from(family.start, (_, index) => family.lower?.[index] ?? -Infinity);
  const upper = Float64Array.from(family.start, (_, index) => family.upper?.[index] ?? Infinity);
  const pause = pacer(signal);
  const score = async (point: Float64Array, log: EventLog): Promise<number> => {
    await pause();
    const process = family.process([...point]);
    try {
      return logLikelihood({ process, marks: spec.marks, clock: spec.clock, meanGap }, log);
    } finally {
      process.dispose();
    }
  };
  // Counted in mean gaps, so that the search stops at the same place whatever the data's unit.
  const loss = async (point: Float64Array): Promise<number> => -(await score(point, train)) - Math.log(meanGap);

  const start = Float64Array.from(family.start);
  if (!Number.isFinite(await loss(start))) {
    throw new InputError("The likelihood is not finite at the parameters that the search starts from.");
  }
  const best = await fitBySolver(context, {
    start,
    lower,
    upper,
    iterations: (spec.options as { iterations?: number }).iterations ?? USUAL_ITERATIONS,
    tolerance: TOLERANCE,
    async objective(point, gradient) {
      for (const [index, value] of point.entries()) {
        const below = Math.max(value - DIFFERENCE_STEP, lower[index]);
        const above = Math.min(value + DIFFERENCE_STEP, upper[index]);
        if (above === below) continue;
        const rise = (await loss(point.with(index, above))) - (await loss(point.with(index, below)));
        gradient[index] = rise / (above - below);
      }
      return loss(point);
    },
    lossOffset: Math.log(meanGap),
    validate: validation && ((point) => score(point, validation)),
  });
  return [...best];
}

/** Each mark's share of the scored training events. A mark that training never saw keeps a small one. */
export function markProbabilities(train: EventLog): number[] {
  const counts = Array.from(countTraining(train).byMark, (count) => count || UNSEEN_COUNT);
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count) => count / total);
}
