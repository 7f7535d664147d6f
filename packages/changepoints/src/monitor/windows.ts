import type { Cells } from "./cells";
import { type AlarmKind, type Episode, SETTLING_STRETCHES } from "./episodes";
import { LEAST_SPREAD } from "./evidence";
import { BUDGET_SHARES, strengthLimit } from "./thresholds";

/** How the counts in windows of one length have varied about their expectations. */
export interface Variation {
  /** The variance over that of independent events. */
  dispersion: number;
  /** The latter variance, in a usual window. */
  usualVariance: number;
}

/** Window lengths in cells, each `growth` times the one before, up to a week or a sixth of the past. */
export function windowLengths(cells: Cells, growth: number): number[] {
  const { stretch } = cells.layout;
  const longest = cells.pastSize * Math.min(1 / 6, (SETTLING_STRETCHES * stretch) / cells.lows[cells.pastSize]);
  const lengths = [1];
  for (let length = 2; length <= longest; length = Math.ceil(growth * length)) lengths.push(length);
  return lengths;
}

/** Visits the past's windows of one length, by their edges. Each overlaps the one before it by most of its length. */
export function eachPastWindow(cells: Cells, length: number, visit: (first: number, end: number) => void): void {
  const stride = Math.max(1, length >> 2);
  for (let end = cells.pastSize; end >= length; end -= stride) visit(end - length, end);
}

/** The dispersion in a window with this variance. What exceeds chance grows with the count, as a busy day's does. */
export function dispersionIn({ dispersion, usualVariance }: Variation, variance: number): number {
  return 1 + Math.max((dispersion - 1) * Math.max(1, variance / usualVariance), LEAST_SPREAD ** 2 * variance);
}

/** A window varies no less than a shorter one, whatever the few long windows of the past happened to do. */
export function atLeast(variation: Variation, shorter: Variation | undefined): Variation {
  return { ...variation, dispersion: Math.max(variation.dispersion, shorter?.dispersion ?? 1) };
}

/** The calendar's days in the past that is measured. Infinite where no calendar was fitted to them. */
function fittedDays({ layout: { clock, fittedAt, start } }: Cells): number {
  return clock.day && clock.cycles.length > 0 ? (fittedAt - start) / clock.day : Infinity;
}

/**
 * The dispersion of new counts, from that of the past. The calendar errs more on new days than on those that it was
 * fitted to, and most of all in how whole days differ.
 */
export function dispersionAhead(cells: Cells, dispersion: number): number {
  const days = fittedDays(cells);
  return 1 + Math.min(0.4, 4 / days) + (dispersion - 1) * (1 + Math.min(1.5, 14 / days));
}

/** The degrees of freedom of a dispersion. What exceeds chance may be shared by whole days, of which there are few. */
export function freedomAhead(cells: Cells, windows: number, dispersion: number): number {
  return Math.max(4, Math.min(windows, 0.7 * fittedDays(cells) * (dispersion / (dispersion - 1)) ** 2));
}

/** About how many independent windows of a length the past holds. */
export function freedomOf(cells: Cells, length: number): number {
  return Math.max(4, (2 * cells.pastSize) / length);
}

export function cellsPerYear(cells: Cells): number {
  return (cells.pastSize * cells.layout.year) / cells.lows[cells.pastSize];
}

/** Collects the greatest strength in each block of the past, and sets a kind's threshold by them. */
export class PastPeaks {
  private readonly blocks: Float64Array;

  constructor(
    private readonly cells: Cells,
    private readonly kind: AlarmKind,
  ) {
    const stretches = cells.lows[cells.pastSize] / cells.layout.stretch;
    this.blocks = new Float64Array(Math.ceil(Math.max(40, 2 * stretches)));
  }

  note(edge: number, strength: number): void {
    const block = Math.floor((edge * this.blocks.length) / (this.cells.pastSize + 1));
    if (strength > this.blocks[block]) this.blocks[block] = strength;
  }

  threshold(episodes: Episode[], falseAlarmsPerYear: number): number {
    const { lows, pastSize, layout } = this.cells;
    // A silence or a day off says nothing of how far an ordinary stream strays.
    const isTelling = ({ kind, observed, isFromDawn }: Episode): boolean =>
      kind !== "drop" || (observed > 0 && !isFromDawn);
    const strengths = episodes
      .filter((episode) => episode.kind === this.kind && episode.since > layout.start && isTelling(episode))
      .map(({ strength }) => strength);
    const allowed = (BUDGET_SHARES[this.kind] * falseAlarmsPerYear * lows[pastSize]) / layout.year;
    return strengthLimit(this.blocks, strengths, allowed);
  }
}
