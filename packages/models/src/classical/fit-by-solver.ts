import { InputError, pacer } from "@aftershock/base";
import { minimizeInSteps, type Objective, type SolverState, type SteppedSolverOptions } from "@aftershock/numerics";
import type { FitContext, ModelState, StoredArray } from "@aftershock/process";
import { z } from "zod";

export const iterationsOption: z.ZodDefault<z.ZodInt> = z
  .int()
  .min(1)
  .max(100_000)
  .default(500)
  .describe("The most steps that the solver may take. It usually converges in far fewer.");

/** A fit as a smooth minimisation. */
export interface SolverProblem extends SteppedSolverOptions {
  /** The loss per scored event. */
  objective: Objective<number | Promise<number>>;
  start: Float64Array;
  /** Added to the objective in reports, to put it in the data's units. */
  lossOffset: number;
  /** Nats per scored event of the validation data, in the data's units. */
  validate?(point: Float64Array): number | Promise<number>;
}

/** Runs the quasi-Newton solver as a model's fit: each iteration is an epoch, with its report and checkpoint. */
export async function fitBySolver(context: FitContext<unknown>, problem: SolverProblem): Promise<Float64Array> {
  const { iterations = 200 } = problem;
  const pause = pacer(context.signal);
  const objective: SolverProblem["objective"] = (point, gradient) =>
    pause().then(() => problem.objective(point, gradient));
  let last = context.resume && fromCheckpoint(context.resume);
  for await (const state of minimizeInSteps(objective, last ?? problem.start, problem)) {
    last = state;
    const validation = await problem.validate?.(state.point);
    const report = {
      epoch: state.iteration,
      epochs: iterations,
      loss: state.value + problem.lossOffset,
      validationLogLikelihood: Number.isFinite(validation) ? validation : undefined,
    };
    await context.onEpoch(report, () => toCheckpoint(state));
  }
  if (!last?.converged) {
    context.warn(`The solver had not converged after ${iterations} iterations. Raise the option "iterations".`);
  }
  return last?.point ?? problem.start;
}

export function storedVector(values: Float64Array): StoredArray {
  return { shape: [values.length], values };
}

/** A state's array, checked, since a model file may have been damaged. */
export function storedValues(state: ModelState, name: string, size: number): Float64Array {
  const values = state.arrays[name]?.values;
  if (values?.length === size && values.every(Number.isFinite)) return Float64Array.from(values);
  throw new InputError(`The model file is damaged: "${name}" should hold ${size} finite numbers. Fit the model again.`);
}

function toCheckpoint({ point, gradient, anchor, steps, changes, ...facts }: SolverState): ModelState {
  const vectors = [point, gradient, anchor, ...steps, ...changes];
  const values = new Float64Array(vectors.length * point.length);
  for (const [row, vector] of vectors.entries()) values.set(vector, row * point.length);
  return { arrays: { solver: { shape: [vectors.length, point.length], values } }, facts };
}

function fromCheckpoint({ arrays, facts = {} }: ModelState): SolverState {
  const [rows, size] = arrays.solver.shape;
  const [point, gradient, anchor, ...memory] = Array.from({ length: rows }, (_, row) =>
    Float64Array.from(arrays.solver.values.subarray(row * size, (row + 1) * size)),
  );
  return {
    point,
    gradient,
    anchor,
    steps: memory.slice(0, memory.length / 2),
    changes: memory.slice(memory.length / 2),
    value: Number(facts.value),
    iteration: Number(facts.iteration),
    stalls: Number(facts.stalls),
    converged: facts.converged === true,
  };
}
