import { YEAR_DAYS } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import type { Decays } from "../decays";
import type { EtasValues } from "../values";
import { PRIOR } from "./priors";

/** Events larger than any in the training data by more than this trigger no more for it, unless they really came. */
const HEADROOM = 0.5;
/** Making room for the generic part never cuts the fitted part below this share. */
const LEAST_FITTED = 0.3;
/** Where the fitted α is under this share of β, as in swarms, the generic part fades for all but the large shocks. */
const SWARM_ALPHA = 0.3;
const RARITY_STEP = 0.2;
/** The middles of the steps over which productivities are averaged. */
const RARITIES = Float64Array.from({ length: 150 }, (_, step) => (step + 0.5) * RARITY_STEP);

/**
 * How many offspring an event has, by its magnitude. A fit with round kernels gives a long rupture's aftershocks to its
 * other aftershocks, and so makes large events far too weak. A forecast that adapts adds the productivity of a generic
 * sequence, which grows tenfold with each unit of magnitude, and takes as much from the fitted part.
 */
export class Productivity {
  /** At each of `RARITIES`. */
  private readonly byRarity: Float64Array;
  /** Each decay's offspring within a year, for a productivity of 1. */
  private readonly withinYear: Float64Array;
  private readonly genericUnit: number = 0;
  private readonly genericShare: number = 0;
  private readonly fittedShare: number = 1;

  constructor(
    private readonly values: EtasValues,
    decays: Decays,
    day: number,
    private readonly adapts: boolean,
  ) {
    const { magnitudes: law, c, p } = values;
    this.withinYear = decays.lifetimes.map(
      (lifetime, term) => -decays.heights[term] * lifetime * Math.expm1((-YEAR_DAYS * day) / lifetime),
    );
    const magnitudes = RARITIES.map((rarity) => (law.isKnown ? law.atShare(Math.exp(-rarity)) : Number.NaN));
    const average = (of: (magnitude: number) => number): number => meanOverRarities(magnitudes.map(of), 1);
    if (adapts && law.isUsual) {
      const pivot = PRIOR.pivot * day;
      this.genericUnit = (10 ** PRIOR.generic.a / pivot / law.shareFrom(law.least)) * c * (1 + pivot / c) ** p;
      this.genericShare = Math.min(1, values.alpha / SWARM_ALPHA) ** 2;
      const generic = this.genericShare * average((magnitude) => this.generic(this.bounded(magnitude)));
      const fitted = average((magnitude) => this.fitted(this.bounded(magnitude)));
      this.fittedShare = Math.max(LEAST_FITTED, 1 - generic / fitted);
    }
    this.byRarity = magnitudes.map((magnitude) => this.of(magnitude));
  }

  /** Of an event that is none of the sequence's large shocks. */
  of(magnitude = Number.NaN): number {
    if (!this.adapts || Number.isNaN(magnitude)) return this.fittedShare * this.fitted(magnitude);
    const bounded = this.bounded(magnitude);
    return this.fittedShare * this.fitted(bounded) + this.genericShare * this.generic(bounded);
  }

  /** The two parts of a large shock's. */
  ofShock(magnitude: number): { fitted: number; generic: number } {
    return { fitted: this.fittedShare * this.fitted(magnitude), generic: this.generic(magnitude) };
  }

  /** The mean number of direct offspring within a year, with this factor on the b-value and these on the decays. */
  branching(slope: number, tilts: Float64Array): number {
    return meanOverRarities(this.byRarity, slope) * dot(this.withinYear, tilts);
  }

  private bounded(magnitude: number): number {
    const { greatest, isSeismic } = this.values.magnitudes;
    return isSeismic ? Math.min(magnitude, greatest + HEADROOM) : magnitude;
  }

  private fitted(magnitude: number): number {
    const { productivity, alpha, magnitudes } = this.values;
    return productivity * Math.exp(alpha * magnitudes.standardise(magnitude));
  }

  private generic(magnitude: number): number {
    if (this.genericUnit === 0) return 0;
    return this.genericUnit * Math.exp(Math.LN10 * (magnitude - this.values.magnitudes.least));
  }
}

/** The mean of some values at `RARITIES`, where rarities are exponential with the rate `slope`. */
function meanOverRarities(values: Float64Array, slope: number): number {
  const ratio = Math.exp(-slope * RARITY_STEP);
  return (1 - ratio) * values.reduceRight((later, value) => value + ratio * later, 0);
}
