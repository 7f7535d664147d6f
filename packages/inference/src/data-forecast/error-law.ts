import { sum } from "@aftershock/numerics";
import { type Blend, LEAST_SEEN } from "./blend";
import { type CountLaw, empiricalLaw, lawWith } from "./count-law";
import { type PastOrigins, type Windows, worthOf } from "./past-windows";

/** The variance beyond a Poisson count's is an excess times this power of the mean. */
const EXCESS_POWER = 1.6;
/** In horizons: the size of errors is averaged over a short memory and a long one, and their shape over the long. */
const SHORT_HALF_LIFE = 12;
const LONG_HALF_LIFE = 150;
const SHORT_SHARE = 0.6;
/** What a burst is expected to add is unsure by this share of itself. */
const BURST_DOUBT = 0.7;
/** An error's square counts up to this many variances. */
const CAP = 5;
/** What is assumed of errors before any is seen counts as this many windows. */
const PRIOR_WINDOWS = 2;
/** The relative drift that is assumed over a time as long as the history. */
const PRIOR_DRIFT = 0.2;
/** The most weight that past errors' own shape gets, and the numbers of windows and events at which it gets half. */
const EMPIRICAL_SHARE = 0.9;
const HALF_WINDOWS = 25;
const HALF_EVENTS = 0.7;

/** Past windows beside their forecasts. Arrays by origin also hold the origins whose windows have not ended. */
interface Errors extends Windows, Blend {
  /** The variance of a Poisson count whose rate is known only from the events that had been seen. */
  chances: Float64Array;
  /** The means to the power `EXCESS_POWER`. */
  powers: Float64Array;
  /** The origins that are learned from, and how many independent recent windows each is worth. */
  usable: number[];
  weights: number[];
}

/**
 * The law of the count in the present origin's window: the average, quantile by quantile, of a negative binomial whose
 * variance is that of past errors, and of the past errors themselves, each scaled from its own time to the present.
 */
export function errorLaw(past: PastOrigins, windows: Windows, blend: Blend): CountLaw {
  const { means, steadiness } = blend;
  const { counts } = windows;
  const now = means.length - 1;
  const mean = means[now];
  if (!(mean > 1e-9)) return () => 0;
  const usable = [...counts.keys()].filter((origin) => past.seen[origin] >= LEAST_SEEN && means[origin] > 0.02 * mean);
  const weights = usable.map((origin) => worthOf(windows, origin, LONG_HALF_LIFE));
  const chances = means.map((value, origin) => value * (1 + value / Math.max(1, past.seen[origin])));
  const errors = {
    ...windows,
    ...blend,
    chances,
    powers: means.map((value) => value ** EXCESS_POWER),
    usable,
    weights,
  };

  // With few windows, the level is as unsure as the events seen make it, and drifts the more the further one looks.
  const reach = mean / Math.max(1, past.seen[now]);
  const dispersion = Math.max(past.dispersion, 1 / (1 + means.length / 20));
  const assumed = dispersion * chances[now] + (1 - steadiness) * (PRIOR_DRIFT * mean) ** 2 * Math.min(reach, 10);
  const long = longExcess(errors, (assumed - chances[now]) / errors.powers[now]);
  const excesses = recentExcesses(errors, long);

  const windowCount = sum(weights);
  const evidence = windowCount + PRIOR_WINDOWS;
  // Counts are taken to be steadier than Poisson ones only where that is beyond chance.
  const isEven = varianceAt(errors, now, long) / chances[now] < 1 - 2.5 * Math.sqrt(2 / evidence);
  const varianceOf = (origin: number): number =>
    varianceAt(errors, origin, isEven ? excesses[origin] : Math.max(0, excesses[origin]));
  const variance = varianceOf(now) * (1 + 1 / evidence);
  const fitted = lawWith(mean, variance);
  if (usable.length < 3) return fitted;

  const scaled = usable.map((origin) => {
    const scale = Math.sqrt(variance / varianceOf(origin));
    const error = counts[origin] - means[origin];
    // A shortfall is kept in proportion, so that it cannot pass 0.
    return error < 0
      ? mean * (counts[origin] / means[origin]) ** ((scale * means[origin]) / mean)
      : mean + error * scale;
  });
  const likeness = usable.map(
    (origin, index) => weights[index] * Math.min(means[origin] / mean, mean / means[origin]) ** 1.5,
  );
  const empirical = empiricalLaw(scaled, likeness);
  const share = EMPIRICAL_SHARE * (windowCount / (windowCount + HALF_WINDOWS)) * (mean / (mean + HALF_EVENTS));
  return (level) => (1 - share) * fitted(level) + share * empirical(level);
}

function varianceAt({ means, bursts, chances, powers }: Errors, origin: number, excess: number): number {
  return (
    Math.max(chances[origin] + excess * powers[origin], 1e-4 * means[origin]) + (BURST_DOUBT * bursts[origin]) ** 2
  );
}

/** The excess that one window's error suggests, given the usual one. */
function excessIn(errors: Errors, origin: number, usual: number): number {
  const { counts, means, chances, powers } = errors;
  const most = CAP * (varianceAt(errors, origin, Math.max(0, usual)) + 0.5);
  return (Math.min((counts[origin] - means[origin]) ** 2, most) - chances[origin]) / powers[origin];
}

/** How much that suggestion is worth: little where the count was mostly Poisson noise. */
function precisionIn(errors: Errors, origin: number, usual: number): number {
  return (errors.powers[origin] / (varianceAt(errors, origin, Math.max(0, usual)) + 0.3)) ** 2;
}

function longExcess(errors: Errors, prior: number): number {
  const { usable, weights, means } = errors;
  let excess = Math.max(0, prior);
  for (let round = 0; round < 5; round++) {
    let total = PRIOR_WINDOWS * precisionIn(errors, means.length - 1, excess);
    let values = total * prior;
    for (let index = 0; index < usable.length; index++) {
      const weight = weights[index] * precisionIn(errors, usable[index], excess);
      total += weight;
      values += weight * excessIn(errors, usable[index], excess);
    }
    excess = values / total;
  }
  return excess;
}

/** The excess at each origin: the long one, moved towards that of the windows which had lately ended by then. */
function recentExcesses(errors: Errors, long: number): Float64Array {
  const { usable, means, counts, overlap } = errors;
  const decay = 2 ** (-1 / overlap / SHORT_HALF_LIFE);
  const lag = means.length - counts.length;
  const prior = PRIOR_WINDOWS * precisionIn(errors, means.length - 1, long);
  const excesses = new Float64Array(means.length);
  let total = 0;
  let values = 0;
  for (let origin = 0, next = 0; origin < means.length; origin++) {
    total *= decay;
    values *= decay;
    if (usable[next] === origin - lag) {
      const weight = precisionIn(errors, usable[next], long) / overlap;
      total += weight;
      values += weight * excessIn(errors, usable[next++], long);
    }
    excesses[origin] = long + SHORT_SHARE * ((values + prior * long) / (total + prior) - long);
  }
  return excesses;
}
