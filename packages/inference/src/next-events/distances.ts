import { mean } from "@aftershock/numerics";
import type { Future } from "./futures";

/** The costs of an unpaired event that Zeng et al. average over, in the data's unit of time. */
const UNPAIRED_COSTS = [0.05, 0.5, 1, 1.5, 2, 3, 4];

/** The optimal transport distance (OTD), summed over marks and averaged over the costs. */
export function transportDistance(first: Future, second: Future, costs: number[] = UNPAIRED_COSTS): number {
  let total = 0;
  for (const mark of new Set([...first.marks, ...second.marks])) {
    const [own, other] = [first, second].map(({ times, marks }) => times.filter((_, event) => marks[event] === mark));
    total += mean(costs.map((cost) => cheapestAlignment(own, other, cost)));
  }
  return total;
}

/** A pair costs its distance, an unpaired event costs `cost`, and pairs keep their order. */
function cheapestAlignment(first: number[], second: number[], cost: number): number {
  const row = Float64Array.from({ length: second.length + 1 }, (_, unpaired) => unpaired * cost);
  for (const time of first) {
    let diagonal = row[0];
    row[0] += cost;
    for (let column = 1; column <= second.length; column++) {
      const paired = diagonal + Math.abs(time - second[column - 1]);
      diagonal = row[column];
      row[column] = Math.min(paired, row[column] + cost, row[column - 1] + cost);
    }
  }
  return row[second.length];
}

/** Over all marks, those that neither future has included. */
export function countRmse(first: Future, second: Future, markCount: number): number {
  const differences = new Float64Array(markCount);
  for (const mark of first.marks) differences[mark]++;
  for (const mark of second.marks) differences[mark]--;
  return Math.sqrt(mean(differences.map((difference) => difference ** 2)));
}

/** The errors of the gaps, position by position, for two futures of one length. sMAPE runs from 0 to 200. */
export function gapErrors(first: Future, second: Future): { rmse: number; smape: number } {
  const [own, other] = [first, second].map(({ times }) => times.map((time, event) => time - (times[event - 1] ?? 0)));
  return {
    rmse: Math.sqrt(mean(own.map((gap, event) => (gap - other[event]) ** 2))),
    smape: mean(own.map((gap, event) => (200 * Math.abs(gap - other[event])) / (gap + other[event]) || 0)),
  };
}

/** The continuous ranked probability score of ascending draws, corrected for their number so that it stays proper. */
export function rankedProbabilityScore(sorted: Float64Array, observed: number): number {
  const count = sorted.length;
  let error = 0;
  let spread = 0;
  for (const [rank, draw] of sorted.entries()) {
    error += Math.abs(draw - observed) / count;
    spread += (draw * (2 * rank - count + 1)) / (count * (count - 1));
  }
  return error - spread;
}

/** The Brier score of the marks' shares among `draws` draws, corrected likewise. */
export function brierScore(shares: Float64Array, draws: number, observed: number): number {
  const squares = shares.reduce((total, share) => total + (share * (share * draws - 1)) / (draws - 1), 0);
  return squares - 2 * shares[observed] + 1;
}

/**
 * The distance of Kerrigan et al. (EventFlow): the shorter list of times is padded with the window's end. It equals
 * the mean absolute difference of the two running counts over the window.
 */
export function windowDistance(first: number[], second: number[], length: number): number {
  let total = 0;
  for (let event = 0; event < Math.max(first.length, second.length); event++) {
    total += Math.abs((first[event] ?? length) - (second[event] ?? length));
  }
  return total / length;
}
