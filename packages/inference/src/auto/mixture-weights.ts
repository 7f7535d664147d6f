import { argMax, sum } from "@aftershock/numerics";

const MOST_MEMBERS = 8;
const LEAST_WEIGHT = 0.03;
const ITERATIONS = 60;
const MOST_TERMS = 20_000;

/**
 * The mixture of some models that scores best on held-out data, given each model's log-likelihood of each term. The
 * mixture must gain one nat for each member beyond the first, as in Akaike's criterion; otherwise the best model gets
 * all the weight.
 */
export function chooseWeights(terms: Float64Array[]): { weights: number[]; logLikelihood: number } {
  const totals = terms.map((own) => sum(own));
  const best = argMax(totals);
  const single = { weights: terms.map((_, model) => (model === best ? 1 : 0)), logLikelihood: totals[best] };
  const peaks = terms[0].map((_, term) => terms.reduce((most, own) => Math.max(most, own[term]), -Infinity));
  const densities = terms.map((own) => own.map((value, term) => Math.exp(value - peaks[term])));

  let weights = terms.map(() => 1 / terms.length);
  for (;;) {
    weights = maximise(densities, weights);
    const used = weights.filter((weight) => weight > 0);
    const least = Math.min(...used);
    if (used.length <= MOST_MEMBERS && least >= LEAST_WEIGHT) break;
    weights[weights.indexOf(least)] = 0;
  }
  const logLikelihood = sum(peaks.map((peak, term) => peak + Math.log(mixedAt(densities, weights, term))));
  const extraMembers = weights.filter((weight) => weight > 0).length - 1;
  return logLikelihood > single.logLikelihood + extraMembers ? { weights, logLikelihood } : single;
}

function mixedAt(densities: Float64Array[], weights: number[], term: number): number {
  let total = Number.MIN_VALUE;
  for (let model = 0; model < weights.length; model++) total += weights[model] * densities[model][term];
  return total;
}

/**
 * Expectation–maximisation, stopped early: models that are much alike then share their weight evenly, which does
 * better on new data than the exact optimum. A weight of 0 stays 0.
 */
function maximise(densities: Float64Array[], start: number[]): number[] {
  const stride = Math.ceil(densities[0].length / MOST_TERMS);
  let weights = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const counts = weights.map(() => 0);
    for (let term = 0; term < densities[0].length; term += stride) {
      const mixed = mixedAt(densities, weights, term);
      for (let model = 0; model < counts.length; model++)
        counts[model] += (weights[model] * densities[model][term]) / mixed;
    }
    const total = sum(counts);
    weights = counts.map((count) => count / total);
  }
  return weights;
}
