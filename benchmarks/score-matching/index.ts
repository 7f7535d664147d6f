import type { BenchmarkContext, BenchmarkResult } from "../benchmark";
import { keptRows } from "../kept-rows";
import { compareCosts } from "./cost";
import { compareEstimators, compareWeights } from "./recovery";

/** Score matching on simulated data, where the truth is known. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const measure = keptRows(context);
  const estimators = await compareEstimators(measure);
  const weights = await compareWeights(measure);
  const costs = await compareCosts(measure);
  const sections = [
    "Mean absolute error of each parameter, from 1,000 sequences:",
    estimators.table,
    "Error of `wsm` on `exponential-hawkes` as data grows, averaged over the same three parameters:",
    weights.table,
    "Error against time, on 500 sequences of `exponential-hawkes` (`sine-poisson` for `poisson`):",
    costs.table,
  ];
  return {
    json: { estimators: estimators.rows, weights: weights.rows, costs: costs.rows },
    markdown: sections.join("\n\n"),
  };
}
