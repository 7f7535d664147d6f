import type { EventSequence } from "../event-log";

/** Values beyond these are on no scale of earthquakes, and the Gutenberg–Richter law says nothing of them. */
const LEAST_MAGNITUDE = -6;
const GREATEST_MAGNITUDE = 11;
const BINS_PER_UNIT = 100;
const BIN_COUNT = (GREATEST_MAGNITUDE - LEAST_MAGNITUDE) * BINS_PER_UNIT + 1;
/** Allows for magnitudes that were stored in single precision. */
export const MAGNITUDE_TOLERANCE = 1e-5;

/** The steps that magnitudes may be rounded to, the coarsest first. */
const STEPS = [1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.01];
const ROUNDED_SHARE = 0.95;
/** Catalogues write placeholders such as −9.9 or 99 for an unknown magnitude. Up to this share is passed over. */
const STRAY_SHARE = 0.05;

/** Magnitudes counted by the hundredth, from which their statistics follow at a cost that does not grow with them. */
export class MagnitudeTally {
  events = 0;
  private strays = 0;
  private readonly counts = new Float64Array(BIN_COUNT);
  private readonly sums = new Float64Array(BIN_COUNT);
  /** How many lie exactly on their hundredth. */
  private readonly exact = new Float64Array(BIN_COUNT);

  static of(sequences: Pick<EventSequence, "magnitudes">[]): MagnitudeTally {
    const tally = new MagnitudeTally();
    for (const { magnitudes = [] } of sequences) for (const magnitude of magnitudes) tally.add(magnitude);
    return tally;
  }

  static join(tallies: MagnitudeTally[]): MagnitudeTally {
    const joined = new MagnitudeTally();
    for (const tally of tallies) joined.addAll(tally);
    return joined;
  }

  /** Whether the values look like the magnitudes of earthquakes. */
  get isOnScale(): boolean {
    return this.events > 0 && this.strays <= STRAY_SHARE * this.events;
  }

  get least(): number {
    return magnitudeOf(this.counts.findIndex((count) => count > 0));
  }

  get greatest(): number {
    const bin = this.counts.findLastIndex((count) => count > 0);
    return tidyMagnitude(this.sums[bin] / this.counts[bin]);
  }

  add(magnitude: number): void {
    if (Number.isNaN(magnitude)) return;
    if (magnitude < LEAST_MAGNITUDE || magnitude > GREATEST_MAGNITUDE) {
      this.strays++;
      return;
    }
    const bin = Math.floor((magnitude + MAGNITUDE_TOLERANCE - LEAST_MAGNITUDE) * BINS_PER_UNIT);
    this.events++;
    this.counts[bin]++;
    this.sums[bin] += magnitude;
    if (magnitude - magnitudeOf(bin) < MAGNITUDE_TOLERANCE) this.exact[bin]++;
  }

  addAll(other: MagnitudeTally): void {
    this.events += other.events;
    this.strays += other.strays;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      this.counts[bin] += other.counts[bin];
      this.sums[bin] += other.sums[bin];
      this.exact[bin] += other.exact[bin];
    }
  }

  /** The events of at least this magnitude, and their mean excess over it. */
  above(magnitude: number): { events: number; meanExcess: number } {
    let events = 0;
    let total = 0;
    const first = Math.ceil((magnitude - MAGNITUDE_TOLERANCE - LEAST_MAGNITUDE) * BINS_PER_UNIT);
    for (let bin = Math.max(0, first); bin < BIN_COUNT; bin++) {
      events += this.counts[bin];
      total += this.sums[bin];
    }
    return { events, meanExcess: total / events - magnitude };
  }

  quantile(level: number): number {
    let rest = level * this.events;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      rest -= this.counts[bin];
      if (rest < 0) return magnitudeOf(bin);
    }
    return this.greatest;
  }

  /** The share that lies exactly on multiples of `step`. */
  shareOn(step: number): number {
    const stride = Math.round(step * BINS_PER_UNIT);
    let count = 0;
    for (let bin = 0; bin < BIN_COUNT; bin += stride) count += this.exact[bin];
    return count / this.events;
  }

  /** What the magnitudes are rounded to, or 0. */
  step(): number {
    return STEPS.find((step) => this.shareOn(step) >= ROUNDED_SHARE) ?? 0;
  }

  /** The Mann–Whitney statistic of these magnitudes against the rest of `whole`, in standard deviations. */
  shiftWithin(whole: MagnitudeTally): number {
    let below = 0;
    let ranks = 0;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      ranks += this.counts[bin] * (below + (whole.counts[bin] - whole.events) / 2);
      below += whole.counts[bin];
    }
    return ranks / Math.sqrt((this.events * (whole.events - this.events) * whole.events) / 12);
  }
}

function magnitudeOf(bin: number): number {
  return (bin + LEAST_MAGNITUDE * BINS_PER_UNIT) / BINS_PER_UNIT;
}

/** Drops the rounding error of a sum, so that 1 + 3 × 0.1 is 1.3. */
export function tidyMagnitude(magnitude: number): number {
  return Math.round(magnitude * 1e6) / 1e6;
}
