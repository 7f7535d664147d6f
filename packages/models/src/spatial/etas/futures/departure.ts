import { laplacePosterior, type NormalPosterior, sum } from "@aftershock/numerics";
import type { EtasValues } from "../values";
import { DECAY_STEP, type Evidence, type Reading } from "./evidence";
import { PRIOR } from "./priors";
import { chanceListed, listedShare } from "./shocks";

/** The variables that come before the shocks' own. */
const SHARED = ["level", "secondary", "decay", "onset", "blindness", "fading", "slope"] as const;

/** Beyond this magnitude the generic c grows no more: it is then hours, and the prior says nothing of longer ones. */
const LONGEST_ONSET = 7.7;

/** How the sequence in progress departs from the fitted model. `PRIOR` says what each member is. */
export interface Departure {
  level: number;
  secondary: number;
  decay: number;
  blindness: number;
  fading: number;
  slope: number;
  /** Each large shock adds height · (age + c)^−p · e^(−age/τ) to the rate. */
  shocks: { heights: number[]; factors: number[]; c: number; p: number };
}

/** The departure at a point of the posterior's standard variables. */
export function departureAt(values: EtasValues, { shocks, day }: Evidence, point: Float64Array): Departure {
  const [level, secondary, decay, onset, blindness, fading, slope] = SHARED.map(
    (name, axis) => PRIOR[name].mean + PRIOR[name].deviation * point[axis],
  );
  const { genericShare = 0, magnitude = 0 } = shocks.at(0) ?? {};
  const c =
    values.c *
    ((PRIOR.generic.c * 10 ** (Math.min(magnitude, LONGEST_ONSET) - 6) * day) / values.c) ** genericShare *
    Math.exp(onset);
  const p = values.p + genericShare * (PRIOR.generic.p - values.p) + decay;
  const pivot = PRIOR.pivot * day;
  const fitted = ((1 + pivot / values.c) ** -values.p / values.c) * (pivot + c) ** p;
  const factors = shocks.map((_, shock) => Math.exp(PRIOR.shock.deviation * skewed(point[SHARED.length + shock])));
  return {
    level: Math.exp(level),
    secondary: Math.exp(secondary),
    decay,
    blindness: Math.exp(blindness),
    fading,
    slope: Math.exp(slope),
    shocks: {
      heights: shocks.map(
        ({ productivity, genericShare: share }, shock) =>
          productivity * Math.exp(PRIOR.shock.mean * share) * factors[shock] * fitted,
      ),
      factors,
      c,
      p,
    },
  };
}

function skewed(standard: number): number {
  return standard - PRIOR.shock.skew * Math.min(0, standard) ** 2;
}

/** At a time that counts from the origin. */
export function blindnessAt({ shocks, day }: Evidence, { blindness, fading }: Departure, time: number): number {
  let total = 0;
  for (const shock of shocks) {
    if (time > shock.time)
      total += shock.blindness * Math.exp(-fading * Math.log((time - shock.time) / (PRIOR.pivot * day)));
  }
  return blindness * total;
}

/** The posterior over departures, from the times and magnitudes of the listed events. Their places are not read. */
export function departurePosterior(values: EtasValues, evidence: Evidence): NormalPosterior {
  const { before, shocks } = evidence;
  const main = shocks.at(0);
  const prepare = (reading: Reading) => {
    const ages = shocks.map((shock) => reading.time - shock.time).filter((age) => age > 0);
    const [less, usual, more] = reading.secondary.map((rate) => Math.log(rate + 1e-300));
    return {
      ...reading,
      ages,
      tapers: ages.map((age) => Math.exp(-age / values.tau)),
      relevance: main ? (ages[0] / -main.time) ** PRIOR.recency || 0 : 1,
      parabola: [usual, (more - less) / (2 * DECAY_STEP), (more + less - 2 * usual) / (2 * DECAY_STEP ** 2)],
    };
  };
  const events = evidence.events.map(prepare);
  const stretches = evidence.stretches.map(prepare);
  const temper = (readings: Reading[], most: number): number =>
    1 / (1 + sum(readings.map(({ weight }) => weight)) / most);
  const weights = {
    before: temper(before.events, PRIOR.mostEvidence.before),
    sequence: temper(events, PRIOR.mostEvidence.sequence),
  };

  return laplacePosterior((point) => {
    const departure = departureAt(values, evidence, point);
    const { level, secondary, decay, slope, shocks: own } = departure;
    const background = level * values.rate;
    const direct = ({ ages, tapers }: (typeof events)[number]): number => {
      let rate = background;
      for (let shock = 0; shock < ages.length; shock++) {
        rate += own.heights[shock] * tapers[shock] * Math.exp(-own.p * Math.log(ages[shock] + own.c));
      }
      return rate;
    };
    const triggered = ({ earlier, parabola }: (typeof events)[number]): number =>
      earlier + secondary * Math.exp(parabola[0] + decay * (parabola[1] + decay * parabola[2]));

    let earlier = -background * before.length;
    for (const event of before.events) earlier += event.weight * Math.log(background + event.earlier);
    let total = 0;
    for (const event of events) {
      const { rarity } = event;
      const blind = blindnessAt(evidence, departure, event.time);
      const size =
        rarity === undefined
          ? Math.log(listedShare(blind))
          : Math.log(slope) - (slope - 1) * rarity + Math.log(chanceListed(blind, Math.exp(-slope * rarity)));
      total += event.relevance * event.weight * (Math.log(direct(event) + triggered(event)) + size);
    }
    for (const stretch of stretches) {
      total -=
        stretch.relevance *
        listedShare(blindnessAt(evidence, departure, stretch.time)) *
        (stretch.weight * direct(stretch) + triggered(stretch));
    }
    return weights.before * earlier + weights.sequence * total;
  }, SHARED.length + shocks.length);
}
