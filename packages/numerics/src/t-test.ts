import { mean, standardDeviation } from "./statistics";

/** Student's two-sided p-value for the hypothesis that two or more differences have the mean 0. */
export function pairedTTest(differences: number[]): number {
  const centre = mean(differences);
  if (centre === 0) return 1;
  const freedom = differences.length - 1;
  const statistic = (Math.abs(centre) * Math.sqrt(differences.length)) / standardDeviation(differences);
  // With whole degrees of freedom, the distribution function is a finite series in the cosine of this angle.
  const angle = Math.atan(statistic / Math.sqrt(freedom));
  const isOdd = freedom % 2 === 1;
  let series = 0;
  let term = isOdd ? Math.cos(angle) : 1;
  for (let power = isOdd ? 1 : 0; power <= freedom - 2; power += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  const within = isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
  return Math.max(0, 1 - within);
}
