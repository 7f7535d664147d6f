import { march, sum } from "@aftershock/numerics";
import type { DensityIntegrals, NextEventLaw, Precision, Waits } from "../point-process";
import { DensityIntegrand } from "./density-integrand";
import { allRows, chunksOf, FARTHEST_GAPS, LawSampler, type LawScale } from "./law-sampler";
import { TailIntegrand } from "./tail-integrand";
import { WaitProfile } from "./wait-profile";

/** What comes next after each of some histories, given that something does. Every number is finite. */
export interface Moments {
  /** [queries, marks]; each row sums to 1. */
  probabilities: Float64Array;
  /** The mean wait given each mark: [queries, marks]. */
  meanWaits: Float64Array;
  /** [queries] */
  expectedWaits: Float64Array;
  /** The probability that nothing ever comes: [queries]. */
  lostMass: Float64Array;
}

/** For averages over many events: results come out within about 1e-4. */
export const FOR_METRICS: Precision = { tolerance: 3e-2, rarest: 0.03, negligible: 1e-3, stride: 1 };
/** For answers that are read one by one, rare marks included. */
export const FOR_ANSWERS: Precision = { tolerance: 5e-3, rarest: 1e-5, negligible: 1e-7, stride: 5 };

/** The moments after each of a law's histories: in closed form if it has one, and otherwise by adaptive integration. */
export function momentsOf(law: NextEventLaw, scale: LawScale, precision: Precision = FOR_METRICS): Moments {
  const marks = scale.marks.length;
  const farthest = FARTHEST_GAPS * scale.meanGap;
  const { masses, moments, unresolved: rows } = quickIntegrals(law, marks, farthest, precision);
  for (const [, from] of chunksOf({ rows, waits: new Float64Array(rows.length) }, marks * precision.stride)) {
    const sampler = new LawSampler(law, from, scale);
    const tail = law.tail?.bind(law);
    const integrand = tail
      ? new TailIntegrand(sampler, precision, tail)
      : new DensityIntegrand(sampler, precision, farthest);
    const reached = march(
      integrand,
      sampler.scales,
      new Float64Array(from.rows.length).fill(farthest),
      precision.stride,
    );
    if (integrand instanceof DensityIntegrand) closeOff(integrand, reached, marks, farthest);
    for (let item = 0; item < from.rows.length; item++) {
      for (let mark = 0; mark < marks; mark++) {
        masses[from.rows[item] * marks + mark] = integrand.masses[item * marks + mark];
        moments[from.rows[item] * marks + mark] = integrand.moments[item * marks + mark];
      }
    }
  }
  return normalise(masses, moments, marks, farthest);
}

/** The moments from the law's closed form or from its back end's own integration, where it has either. */
function quickIntegrals(law: NextEventLaw, marks: number, farthest: number, precision: Precision): DensityIntegrals {
  const rows = allRows(law.size);
  const closed = law.moments?.();
  if (!closed) {
    const cells = law.size * marks;
    const integrated = law.integrate?.(rows, precision);
    return integrated ?? { masses: new Float64Array(cells), moments: new Float64Array(cells), unresolved: rows };
  }
  const masses = closed.probabilities.slice();
  const moments = closed.meanWaits.slice();
  for (let cell = 0; cell < masses.length; cell++) moments[cell] = masses[cell] > 0 ? masses[cell] * moments[cell] : 0;
  // A closed form can overflow, or be ruled by waits far beyond any that matter.
  const unresolved = rows.filter((row) => !(sum(moments, row * marks, (row + 1) * marks) < farthest));
  return { masses, moments, unresolved };
}

/** The moments and the whole distribution of the further wait, given that nothing has happened for `from.waits`. */
export function profilesOf(
  law: NextEventLaw,
  from: Waits,
  scale: LawScale,
  precision: Precision = FOR_ANSWERS,
): Moments & { profiles: WaitProfile[] } {
  const marks = scale.marks.length;
  const farthest = FARTHEST_GAPS * scale.meanGap;
  const masses = new Float64Array(from.rows.length * marks);
  const moments = new Float64Array(masses.length);
  const profiles = Array.from(from.rows, () => new WaitProfile());
  for (const { law: component, shares } of law.componentsAt?.(from) ?? []) {
    const own = profilesOf(component, from, scale, precision);
    shares.forEach((share, item) => {
      profiles[item].include(own.profiles[item], share);
      for (let cell = item * marks; cell < (item + 1) * marks; cell++) {
        const mass = share * (1 - own.lostMass[item]) * own.probabilities[cell];
        masses[cell] += mass;
        moments[cell] += mass * own.meanWaits[cell];
      }
    });
  }
  for (const [offset, chunk] of law.componentsAt ? [] : chunksOf(from, marks * precision.stride)) {
    const sampler = new LawSampler(law, chunk, scale);
    const integrand = new DensityIntegrand(sampler, precision, farthest, profiles.slice(offset));
    const reached = march(
      integrand,
      sampler.scales,
      new Float64Array(chunk.rows.length).fill(farthest),
      precision.stride,
    );
    closeOff(integrand, reached, marks, farthest);
    masses.set(integrand.masses, offset * marks);
    moments.set(integrand.moments, offset * marks);
  }
  return { ...normalise(masses, moments, marks, farthest), profiles };
}

/**
 * Rescales each item's mass to agree with its survival, which is known more precisely than the sum of the panels.
 * Integration stops early only where the intensity overflows, and there the remaining mass is put at that wait.
 */
function closeOff(
  { masses, moments, compensators }: DensityIntegrand,
  reached: Float64Array,
  marks: number,
  farthest: number,
): void {
  for (let item = 0; item < reached.length; item++) {
    const survival = Math.exp(-compensators[item]);
    const massAtOverflow = reached[item] < farthest ? survival : 0;
    const found = sum(masses, item * marks, (item + 1) * marks);
    const factor = found > 0 ? -Math.expm1(-compensators[item]) / found : 0;
    for (let cell = item * marks; cell < (item + 1) * marks; cell++) {
      const late = massAtOverflow * (found > 0 ? masses[cell] / found : 1 / marks);
      masses[cell] = masses[cell] * factor + late;
      moments[cell] = moments[cell] * factor + late * reached[item];
    }
  }
}

function normalise(masses: Float64Array, moments: Float64Array, marks: number, farthest: number): Moments {
  const expectedWaits = new Float64Array(masses.length / marks);
  const lostMass = new Float64Array(expectedWaits.length);
  for (let row = 0; row < expectedWaits.length; row++) {
    const mass = sum(masses, row * marks, (row + 1) * marks);
    expectedWaits[row] = mass > 0 ? sum(moments, row * marks, (row + 1) * marks) / mass : farthest;
    lostMass[row] = mass < 1 - 1e-6 ? 1 - mass : 0;
    for (let cell = row * marks; cell < (row + 1) * marks; cell++) {
      moments[cell] = masses[cell] > 0 ? Math.min(moments[cell] / masses[cell], farthest) : expectedWaits[row];
      masses[cell] = mass > 0 ? masses[cell] / mass : 1 / marks;
    }
  }
  return { probabilities: masses, meanWaits: moments, expectedWaits, lostMass };
}
