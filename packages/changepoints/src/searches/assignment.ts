/**
 * DCPD's assignment step: the changes that maximise the summed log-likelihood, given each step's log-likelihood under
 * each regime in order. The paper's linear programme has staircase vertices, so dynamic programming solves it exactly
 * in O(regimes × steps). Every segment gets at least `least` steps; there must be room for that.
 */
export function assignSteps(terms: ArrayLike<number>[], least: number): number[] {
  const size = terms[0].length;
  let best = cumulativeSums(terms[0]).fill(Number.NEGATIVE_INFINITY, 0, least);
  const starts = terms.slice(1).map((regime) => {
    const sums = cumulativeSums(regime);
    const next = new Float64Array(size + 1).fill(Number.NEGATIVE_INFINITY);
    const startOf = new Int32Array(size + 1);
    for (let end = least, start = 0; end <= size; end++) {
      if (best[end - least] - sums[end - least] > best[start] - sums[start]) start = end - least;
      next[end] = best[start] - sums[start] + sums[end];
      startOf[end] = start;
    }
    best = next;
    return startOf;
  });
  return starts.reduceRight<number[]>((later, startOf) => [startOf[later[0] ?? size]].concat(later), []);
}

/** The sum of the values before each index: [length + 1]. */
export function cumulativeSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let index = 0; index < values.length; index++) sums[index + 1] = sums[index] + values[index];
  return sums;
}
