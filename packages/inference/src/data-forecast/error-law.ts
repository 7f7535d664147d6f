import { LEAST_SEEN } from "./blend";
import { type CountLaw, empiricalLaw, lawWith } from "./count-law";
import type { PastOrigins, Windows } from "./past-windows";

/** The variance beyond a Poisson count's grows as this power of the mean. */
const EXCESS_POWER = 1.6;
/** In horizons: the size of errors is averaged over a short memory and a long one, and their shape over the long. */
const SHORT_HALF_LIFE = 12;
const LONG_HALF_LIFE = 150;
const SHORT_SHARE = 0.4;
/** An error's square counts up to this many variances. */
const CAP = 12;
/** What is assumed of errors before any is seen counts as this many windows. */
const PRIOR_WINDOWS = 2;
const PRIOR_DRIFT = 0.2;
/** The most weight that past errors' own shape gets, and the numbers of windows and events at which it gets half. */
const EMPIRICAL_SHARE = 0.6;
const HALF_WINDOWS = 15;
const HALF_EVENTS = 2;
const WIDEN = 1.05;

/**
 * The law of the count in the present origin's window: the average, quantile by quantile, of a negative binomial whose
 * variance is that of past errors, and of the past errors themselves, each scaled from its own time to the present.
 */
export function errorLaw(past: PastOrigins, windows: Windows, means: Float64Array): CountLaw {
  const { counts, overlap } = windows;
  const now = means.length - 1;
  const mean = means[now];
  if (!(mean > 1e-9)) return () => 0;
  const usable = [...counts.keys()].filter((origin) => past.seen[origin] >= LEAST_SEEN && means[origin] > 0.02 * mean);
  const ageWeight = (origin: number, halfLife: number): number =>
    2 ** ((origin - counts.length) / overlap / halfLife) / overlap;
  const weights = usable.map((origin) => ageWeight(origin, LONG_HALF_LIFE));

  // With few windows, the level is as unsure as the events seen make it, and drifts the more the further one looks.
  const reach = mean / Math.max(1, past.seen[now]);
  const dispersion = Math.max(past.dispersion, 1 / (1 + means.length / 20));
  const assumed = dispersion * mean * (1 + reach) + (PRIOR_DRIFT * mean) ** 2 * Math.min(reach, 10);
  const prior = (assumed - mean) / mean ** EXCESS_POWER;
  const powers = means.map((value) => value ** EXCESS_POWER);
  const varianceOf = (origin: number, excess: number): number =>
    Math.max(means[origin] + excess * powers[origin], 0.01 * means[origin]);
  const tally = (origin: number, excess: number): { weight: number; value: number } => {
    const variance = varianceOf(origin, Math.max(0, excess));
    const square = Math.min((counts[origin] - means[origin]) ** 2, CAP * (variance + 0.5));
    return { weight: (powers[origin] / (variance + 0.3)) ** 2, value: (square - means[origin]) / powers[origin] };
  };
  let long = Math.max(0, prior);
  let unit = 0;
  for (let round = 0; round < 5; round++) {
    unit = (powers[now] / (varianceOf(now, Math.max(0, long)) + 0.3)) ** 2;
    let total = PRIOR_WINDOWS * unit;
    let values = total * prior;
    for (const [index, origin] of usable.entries()) {
      const { weight, value } = tally(origin, long);
      total += weights[index] * weight;
      values += weights[index] * weight * value;
    }
    long = values / total;
  }

  // The recent size of errors as each origin knew it, from the windows that had ended by then.
  const excesses = new Float64Array(means.length);
  const decay = 2 ** (-1 / overlap / SHORT_HALF_LIFE);
  const lag = means.length - counts.length;
  const recent = { total: 0, values: 0 };
  for (let origin = 0, next = 0; origin <= now; origin++) {
    recent.total *= decay;
    recent.values *= decay;
    if (usable[next] === origin - lag) {
      const { weight, value } = tally(usable[next++], long);
      recent.total += weight / overlap;
      recent.values += (weight * value) / overlap;
    }
    const short = (recent.values + PRIOR_WINDOWS * unit * long) / (recent.total + PRIOR_WINDOWS * unit);
    excesses[origin] = long + SHORT_SHARE * (short - long);
  }
  const windowCount = weights.reduce((total, weight) => total + weight, 0);
  // Counts are taken to be steadier than Poisson ones only where that is beyond chance.
  const isSteady = varianceOf(now, long) / mean < 1 - 2.5 * Math.sqrt(2 / (windowCount + PRIOR_WINDOWS));
  const least = isSteady ? -Infinity : 0;
  const variance =
    WIDEN ** 2 * varianceOf(now, Math.max(least, excesses[now])) * (1 + 1 / (windowCount + PRIOR_WINDOWS));
  const fitted = lawWith(mean, Math.max(variance, isSteady ? 0 : mean * (1 + reach)));
  if (usable.length < 3) return fitted;

  const scaled = usable.map((origin) => {
    const deviation = Math.sqrt(varianceOf(origin, Math.max(least, excesses[origin])));
    const error = (counts[origin] - means[origin]) / deviation;
    // A shortfall is kept in proportion, so that it cannot pass 0.
    const ratio = (Math.sqrt(variance) / mean) * (means[origin] / deviation);
    return error < 0 ? mean * (counts[origin] / means[origin]) ** ratio : mean + error * Math.sqrt(variance);
  });
  const likeness = usable.map((origin, index) => weights[index] * Math.min(means[origin] / mean, mean / means[origin]));
  const empirical = empiricalLaw(scaled, likeness);
  const share = (((EMPIRICAL_SHARE * windowCount) / (windowCount + HALF_WINDOWS)) * mean) / (mean + HALF_EVENTS);
  return (level) => (1 - share) * fitted(level) + share * empirical(level);
}
