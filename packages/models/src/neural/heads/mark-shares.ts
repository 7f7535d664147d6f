import type { NetworkContext } from "../network";

/** The share of each mark in the training data, never 0. It is for initialisers, and uniform with no data. */
export function markShares({ spec, train }: NetworkContext): Float64Array {
  const counts = new Float64Array(spec.marks.length).fill(0.5);
  for (const { marks } of train?.sequences ?? []) for (const mark of marks) counts[mark]++;
  const total = counts.reduce((sum, count) => sum + count);
  return counts.map((count) => count / total);
}
