import type { Random } from "@aftershock/base";
import { drawGamma } from "@aftershock/numerics";
import type { ModelState } from "@aftershock/process";
import { storedValues, storedVector } from "./fit-by-solver";

/** Keeps, for each fitted rate, its evidence: the number of independent events that would fix it as closely. */
export function storedEvidence(evidence: Float64Array): ModelState["arrays"] {
  return { evidence: storedVector(evidence) };
}

/** Undefined for a model file that does not hold it. */
export function readEvidence(state: ModelState, rates: number): Float64Array | undefined {
  if (!state.arrays.evidence) return undefined;
  const evidence = storedValues(state, "evidence", rates);
  if (evidence.every((events) => events > 0 && events < Infinity)) return evidence;
  throw new Error("the evidence for its rates is not positive.");
}

/** A draw of the true rate over the fitted one, which for a rate counted from `events` events is gamma with mean 1. */
export function drawRateFactor(events: number, random: Random): number {
  return drawGamma(events, random) / events;
}
