import { InputError, type Random } from "@aftershock/base";
import type { EventLog } from "../event-log";
import { findCompleteness } from "./completeness";
import { LEAST_USUAL_B_VALUE } from "./gutenberg-richter";
import { findMarkRanges, type MarkRanges } from "./mark-ranges";
import { MAGNITUDE_TOLERANCE, MagnitudeTally, tidyMagnitude } from "./tally";

/** The stored numbers: these, then `QUANTILES` of the magnitudes below completeness, then each mark's range. */
const HEAD = { least: 0, excess: 1, greatest: 2, ceiling: 3, step: 4, events: 5, shareBelow: 6 };
const HEAD_SIZE = 7;
/** The form of release 0.1.0, which is still that of values on no scale of earthquakes: `least`, `excess`, `greatest`. */
const PLAIN_SIZE = 3;
const QUANTILES = 256;
/** The law reaches this far above the largest magnitude seen, but beyond the largest ever recorded only if the data do. */
const HEADROOM = 3;
const LARGEST_EVER = 9.5;
/** Stands for an open end of a range, since stored numbers are finite. */
const OPEN = 1e9;
const ANY_SHARE = { least: 0, most: 1 };

/**
 * The law of the magnitudes that a catalogue lists: Gutenberg–Richter from completeness on, and below it as they were
 * observed. Magnitudes are rounded as the catalogue's are, so "at least 4" means what it means there.
 */
export class MagnitudeDistribution {
  /** The magnitude of completeness. */
  readonly least: number;
  /** 1/β, the mean excess of unrounded magnitudes. It is 0 where the data have no magnitudes, or only one value. */
  readonly excess: number;
  /** The largest that was seen. */
  readonly greatest: number;
  /** How many events the b-value rests on. Infinity where that is not known. */
  readonly events: number = Infinity;
  /** Set where the marks are bins of the magnitudes. */
  readonly markRanges?: MarkRanges;
  private readonly sharesOfMarks: { least: number; most: number }[] = [];
  private readonly step: number = 0;
  private readonly shareBelow: number = 0;
  private readonly below: Float64Array;
  /** The share of an unbounded law that lies above the ceiling. */
  private readonly beyond: number;

  /** The numbers that the constructor takes. */
  static measure(log: EventLog): Float64Array {
    const completeness = findCompleteness(log);
    if (!completeness) return measurePlainly(log);
    const { magnitude, bValue, events, step } = completeness;
    const tally = MagnitudeTally.of(log.sequences);
    const { greatest } = tally;
    const ceiling = Math.min(greatest + HEADROOM, Math.max(LARGEST_EVER, greatest + 0.5));
    const shareBelow = 1 - events / tally.events;
    const below = Array.from({ length: QUANTILES }, (_, part) =>
      tally.quantile((shareBelow * (part + 0.5)) / QUANTILES),
    );
    const ranges = findMarkRanges(log)?.flatMap(({ low, high }) => [low, high]) ?? [];
    const head = [magnitude, Math.LOG10E / bValue, greatest, ceiling, step, events, shareBelow];
    return Float64Array.from([...head, ...below, ...ranges.map((end) => Math.max(-OPEN, Math.min(OPEN, end)))]);
  }

  constructor(numbers: Float64Array) {
    const isPlain = numbers.length === PLAIN_SIZE;
    if (!(isPlain || numbers.length >= HEAD_SIZE + QUANTILES) || !numbers.every(Number.isFinite)) {
      throw new InputError("The model file is damaged: its magnitudes have no law. Fit the model again.");
    }
    [this.least, this.excess, this.greatest] = numbers;
    const ceiling = isPlain ? this.greatest + this.excess : numbers[HEAD.ceiling];
    this.beyond = Math.exp((this.least - ceiling) / this.excess);
    this.below = numbers.subarray(HEAD_SIZE, HEAD_SIZE + QUANTILES);
    if (isPlain) return;
    this.step = numbers[HEAD.step];
    this.events = numbers[HEAD.events];
    this.shareBelow = numbers[HEAD.shareBelow];
    const ends = numbers.subarray(HEAD_SIZE + QUANTILES);
    if (ends.length === 0) return;
    this.markRanges = Array.from({ length: ends.length >> 1 }, (_, mark) => ({
      low: ends[2 * mark],
      high: ends[2 * mark + 1],
    }));
    this.sharesOfMarks = this.markRanges.map(({ low, high }) =>
      low === high ? ANY_SHARE : { least: this.shareFrom(high), most: this.shareFrom(low) },
    );
  }

  get isKnown(): boolean {
    return this.excess > 0;
  }

  /** Whether the magnitudes are on a scale of earthquakes, with a completeness that was estimated. */
  get isSeismic(): boolean {
    return this.events < Infinity;
  }

  /** Whether, besides, the b-value is one that earthquakes have. */
  get isUsual(): boolean {
    return this.isSeismic && Math.LOG10E / this.excess >= LEAST_USUAL_B_VALUE;
  }

  /** The share of events of at least this magnitude. */
  shareFrom(magnitude: number): number {
    const { least, step, shareBelow, below, beyond } = this;
    const lowered = magnitude - MAGNITUDE_TOLERANCE;
    if (lowered < least) {
      const passed = below.reduce((count, value) => count + Number(value < lowered), 0);
      return 1 - (shareBelow * passed) / QUANTILES;
    }
    const excess = step > 0 ? step * Math.ceil((lowered - least) / step) : magnitude - least;
    return ((1 - shareBelow) * Math.max(0, Math.exp(-excess / this.excess) - beyond)) / (1 - beyond);
  }

  /** The inverse of `shareFrom`: a uniform `share` gives a draw. */
  atShare(share: number): number {
    const { least, step, shareBelow, beyond } = this;
    if (share > 1 - shareBelow) return this.below[Math.floor((QUANTILES * (1 - share)) / shareBelow)] ?? least;
    const excess = -this.excess * Math.log(beyond + ((1 - beyond) * share) / (1 - shareBelow));
    return step > 0 ? tidyMagnitude(least + step * Math.floor(excess / step)) : least + excess;
  }

  /** The shares at the ends of a mark's range, the lesser first. They are 0 and 1 if marks say nothing of magnitudes. */
  sharesOfMark(mark: number): { least: number; most: number } {
    return this.sharesOfMarks[mark] ?? ANY_SHARE;
  }

  /** The magnitude of an event with this mark. */
  draw(mark: number, random: Random): number {
    const { least, most } = this.sharesOfMark(mark);
    const range = this.markRanges?.[mark];
    // A bin can lie where the law has no mass: above its ceiling, or between the quantiles of small events.
    if (range && least === most) return range.low > -OPEN ? range.low : tidyMagnitude(range.high - 0.1);
    return this.atShare(least + (most - least) * random.uniform());
  }

  /** The mark of an event of this magnitude, where marks are bins. */
  markOf(magnitude: number): number | undefined {
    return this.markRanges?.findIndex(({ low, high }) => magnitude >= low && magnitude < high);
  }
}

function measurePlainly({ sequences }: EventLog): Float64Array {
  let least = Infinity;
  let greatest = -Infinity;
  let total = 0;
  let count = 0;
  for (const { magnitudes = [] } of sequences) {
    for (const magnitude of magnitudes) {
      if (Number.isNaN(magnitude)) continue;
      least = Math.min(least, magnitude);
      greatest = Math.max(greatest, magnitude);
      total += magnitude;
      count++;
    }
  }
  return greatest > least ? Float64Array.of(least, total / count - least, greatest) : new Float64Array(PLAIN_SIZE);
}
