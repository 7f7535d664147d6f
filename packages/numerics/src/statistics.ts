export function sum(values: ArrayLike<number>, start = 0, end = values.length): number {
  let total = 0;
  for (let index = start; index < end; index++) total += values[index];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample standard deviation, or 0 for fewer than two values. */
export function standardDeviation(values: ArrayLike<number>): number {
  if (values.length < 2) return 0;
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - centre) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}

/** The position of the largest of `values[start … end)`, counted from `start`. */
export function argMax(values: ArrayLike<number>, start = 0, end = values.length): number {
  let best = start;
  for (let index = start + 1; index < end; index++) if (values[index] > values[best]) best = index;
  return best - start;
}

/** A quantile of ascending values, interpolated linearly between them. */
export function quantileOfSorted(sorted: ArrayLike<number>, level: number): number {
  const position = level * (sorted.length - 1);
  const below = Math.floor(position);
  return position === below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/** How many of the ascending values are at most `limit`. */
export function countAtMost(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Spearman's rank correlation, with tied values sharing their mean rank. NaN if either side is constant. */
export function spearman(first: ArrayLike<number>, second: ArrayLike<number>): number {
  const a = centredRanks(first);
  const b = centredRanks(second);
  const dot = (x: Float64Array, y: Float64Array): number => x.reduce((total, value, i) => total + value * y[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

function centredRanks(values: ArrayLike<number>): Float64Array {
  const order = Array.from(values, (_, index) => index).sort((i, j) => values[i] - values[j]);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let tied = start; tied < end; tied++) ranks[order[tied]] = (start + end - order.length) / 2;
  }
  return ranks;
}

/** The two-sided Kolmogorov–Smirnov test that ascending values are uniform on [0, 1]. */
export function uniformityTest(sorted: ArrayLike<number>): { statistic: number; pValue: number } {
  const count = sorted.length;
  let statistic = 0;
  for (let index = 0; index < count; index++) {
    statistic = Math.max(statistic, sorted[index] - index / count, (index + 1) / count - sorted[index]);
  }
  return { statistic, pValue: kolmogorovTail(statistic * effectiveRoot(count)) };
}

/** The KS statistic that `count` uniform values exceed one time in twenty. */
export function criticalKsStatistic(count: number): number {
  return 1.358 / effectiveRoot(count);
}

/** Stephens's correction to √n, which makes the limiting distribution hold for small samples. */
function effectiveRoot(count: number): number {
  return Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count);
}

function kolmogorovTail(x: number): number {
  if (x < 0.2) return 1;
  let tail = 0;
  for (let term = 40; term > 0; term--) tail = 2 * Math.exp(-2 * (term * x) ** 2) - tail;
  return Math.min(1, tail);
}
