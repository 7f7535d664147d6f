import { InputError } from "@aftershock/base";
import { mean } from "@aftershock/numerics";

/**
 * NAE: the mean distance between true and found changes under their best pairing, as a share of the time span. On a
 * line the best pairing is in order. The two lists must be equally long.
 */
export function normalisedAverageError(truth: number[], found: number[], span: number): number {
  if (truth.length !== found.length || truth.length === 0) {
    throw new InputError(`NAE pairs changes one to one, but ${truth.length} are true and ${found.length} were found.`);
  }
  const [actual, estimated] = [truth, found].map((times) => times.toSorted((a, b) => a - b));
  return mean(actual.map((time, at) => Math.abs(time - estimated[at]))) / span;
}

/**
 * AUC: the chance that a point of the score curve within `tolerance` of a true change outscores one that is near no
 * change, averaged over the changes. A change with no point near it counts as one half.
 */
export function areaUnderCurve(curve: { time: number; score: number }[], truth: number[], tolerance: number): number {
  const isNear = (time: number, change: number): boolean => Math.abs(time - change) <= tolerance;
  const far = curve.filter(({ time }) => !truth.some((change) => isNear(time, change)));
  const areas = truth.map((change) => {
    const near = curve.filter(({ time }) => isNear(time, change));
    const wins = near.flatMap((point) => far.map((other) => (1 + Math.sign(point.score - other.score)) / 2));
    return wins.length > 0 ? mean(wins) : 0.5;
  });
  return mean(areas);
}
