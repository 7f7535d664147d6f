import { addScaled, minimizeInSteps, type Objective, type SolverState } from "@aftershock/numerics";
import type { ModelState } from "@aftershock/process";
import { storedVector } from "../../classical/fit-by-solver";
import type { BackgroundParts, SampledLikelihood } from "./likelihood";
import { PARAMETER_COUNT, type SearchSpace } from "./parameters";

/** Where a fit stands between two rounds. */
export interface Progress {
  round: number;
  /** Of the solver, in all rounds so far. */
  steps: number;
  point: Float64Array;
  /** What the present map is smoothed with. */
  weights?: Float64Array;
}

export interface Round {
  likelihood: SampledLikelihood;
  background: BackgroundParts;
  /** The number of scored events. */
  events: number;
  iterations: number;
  /** Awaited after each step but the last. */
  onStep(state: SolverState): void | Promise<void>;
}

/** The best point within reach of the start, with its loss and its gain in nats per event. */
export async function maximise(
  { start, lower, upper, reach }: SearchSpace,
  { likelihood, background, events, iterations, onStep }: Round,
): Promise<SolverState & { gain: number }> {
  let first: number | undefined;
  const objective: Objective<Promise<number>> = async (point, gradient) => {
    const slopes = new Float64Array(PARAMETER_COUNT);
    const loss = -(await likelihood.at(point, background, slopes)) / events;
    addScaled(gradient, -1 / events, slopes);
    first ??= loss;
    return loss;
  };
  const steps = minimizeInSteps(objective, start, {
    lower: lower.map((limit, index) => Math.max(limit, start[index] - reach[index])),
    upper: upper.map((limit, index) => Math.min(limit, start[index] + reach[index])),
    iterations,
    tolerance: 1e-7,
    async curvatureAt(point) {
      const matrix = (await likelihood.information(point, background)).map(
        (entry, cell) => entry / events + (cell % (PARAMETER_COUNT + 1) === 0 ? 1e-6 : 0),
      );
      return { blocks: [{ indices: [...start.keys()], matrix }] };
    },
  });
  for await (const state of steps) {
    if (state.converged || state.iteration === iterations) return { ...state, gain: Number(first) - state.value };
    await onStep(state);
  }
  throw new Error("The solver took no step.");
}

export function stateOf(vectors: Record<string, Float64Array>): ModelState {
  return { arrays: Object.fromEntries(Object.entries(vectors).map(([name, values]) => [name, storedVector(values)])) };
}

export function toCheckpoint({ round, steps, point, weights }: Progress): ModelState {
  return { ...stateOf({ point, ...(weights && { weights }) }), facts: { round, steps } };
}

/** A checkpoint of release 0.1.0 has no round. It is of another model, so the fit starts afresh. */
export function fromCheckpoint(checkpoint: ModelState | undefined): Progress | undefined {
  const { round, steps } = checkpoint?.facts ?? {};
  if (!checkpoint || typeof round !== "number" || typeof steps !== "number") return undefined;
  const { point, weights } = checkpoint.arrays;
  return {
    round,
    steps,
    point: Float64Array.from(point.values),
    weights: weights && Float64Array.from(weights.values),
  };
}
