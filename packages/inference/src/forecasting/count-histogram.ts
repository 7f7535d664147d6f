import type { Quantiles } from "../prediction/results";

/** How many paths reached each count. Histograms add exactly, whatever the order, and travel as JSON. */
export type CountHistogram = Record<number, number>;

export function addHistogram(into: CountHistogram, other: CountHistogram): void {
  for (const [count, paths] of Object.entries(other)) into[Number(count)] = (into[Number(count)] ?? 0) + paths;
}

/** The mean, and for each level the least count that at least that share of the paths did not exceed. */
export function summariseCounts(histogram: CountHistogram, levels: number[]): { mean: number; quantiles: Quantiles } {
  // Whole-number keys come in ascending order.
  const entries = Object.entries(histogram).map(([count, paths]) => ({ count: Number(count), paths }));
  const total = entries.reduce((sum, { paths }) => sum + paths, 0);
  const quantiles: Quantiles = {};
  let next = 0;
  let passed = 0;
  for (const level of levels) {
    while (next === 0 || passed < level * total - 1e-9) passed += entries[next++].paths;
    quantiles[level] = entries[next - 1].count;
  }
  return { mean: entries.reduce((sum, { count, paths }) => sum + count * paths, 0) / total, quantiles };
}
