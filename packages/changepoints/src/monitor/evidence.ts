// How unlikely a count is, in nats: the large-deviation rate of its law, which is half the square of a z-score.

/** No count is expected more exactly than this share, so that a small change in a busy stream is no alarm. */
export const LEAST_SPREAD = 0.05;

/**
 * For a count above its mean, under the generalised Poisson law. That is the law of the total of a Poisson number of
 * branching cascades, so its tail is that of a Hawkes process. `dispersion` is the variance over the mean.
 */
export function excessEvidence(count: number, mean: number, dispersion: number): number {
  if (count <= mean) return 0;
  const branching = 1 - 1 / Math.sqrt(dispersion);
  const driven = mean * (1 - branching) + branching * count;
  return count * Math.log(count / driven) - count + driven;
}

/** For a count below its mean, under the negative binomial law, which allows more for quiet times than the other. */
export function deficitEvidence(count: number, mean: number, dispersion: number): number {
  if (count >= mean) return 0;
  const shape = mean / Math.max(dispersion - 1, 1e-6);
  const own = count > 0 ? count * Math.log(count / mean) : 0;
  return own - (count + shape) * Math.log1p((count - mean) / (mean + shape));
}

/** For `count` events of one mark among `total`, where `mean` were expected. */
export function shareEvidence(count: number, total: number, mean: number, dispersion: number): number {
  return count > mean
    ? excessEvidence(count, mean, dispersion) + deficitEvidence(total - count, total - mean, dispersion)
    : deficitEvidence(count, mean, dispersion) + excessEvidence(total - count, total - mean, dispersion);
}

/** Evidence that rests on a variance from `freedom` independent windows, weakened as by Student's law. */
export function tempered(evidence: number, freedom: number): number {
  return (freedom / 2) * Math.log1p((2 * evidence) / freedom);
}

/** A squared residual counts for at most this many times the dispersion, so that an incident does not set it. */
const MOST_SQUARE = 12;

/** The dispersion that windows show, at least 1, from their squared residuals and their variances with no dispersion. */
export function dispersionOf(squares: number[], variances: number[]): number {
  let dispersion = 1;
  for (let round = 0; round < 5; round++) {
    let seen = 0;
    let due = 0;
    for (let window = 0; window < squares.length; window++) {
      seen += Math.min(squares[window], MOST_SQUARE * dispersion * (variances[window] + 1));
      due += variances[window];
    }
    const previous = dispersion;
    dispersion = Math.max(1, seen / due || 1);
    if (dispersion < 1.05 * previous) break;
  }
  return dispersion;
}
