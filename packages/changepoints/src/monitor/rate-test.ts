import { mean } from "@aftershock/numerics";
import type { Cell, Cells } from "./cells";
import { type Episode, MEMORY_STRETCHES } from "./episodes";
import { deficitEvidence, dispersionOf, excessEvidence, tempered } from "./evidence";
import { BUDGET_SHARES, evidenceLimit } from "./thresholds";
import {
  atLeast,
  cellsPerYear,
  dispersionAhead,
  dispersionIn,
  eachPastWindow,
  freedomAhead,
  freedomOf,
  PastPeaks,
  type Variation,
  windowLengths,
} from "./windows";

export type RateKind = "surge" | "drop";

interface Window extends Variation {
  length: number;
  freedom: number;
  limits: Record<RateKind, number>;
}

/** The window that speaks most strongly of a change. */
export interface Finding {
  /** The edge at which it starts. */
  first: number;
  strength: number;
  dispersion: number;
}

/** Added to what a window is expected to hold, so that a few events at an hour that never had any are no surge. */
const STRAY_EVENTS = 0.5;
/** A window with fewer events than this cuts through bursts, which a cell that spans a night holds whole. */
const BURST_EVENTS = 8;
/** Weaker windows of the past are not among its peaks, and are not worked out. */
const LEAST_PEAK = 0.15;

/** Looks for surges and drops in windows of many lengths that end at the present. */
export class RateTest {
  readonly thresholds: Record<RateKind, number>;
  private readonly windows: Window[];
  /** The level before a change that settled lately. */
  private readonly formerLevel?: number;

  constructor(
    private readonly cells: Cells,
    episodes: Episode[],
    falseAlarmsPerYear: number,
  ) {
    const { layout } = cells;
    let shorter: Variation | undefined;
    this.windows = windowLengths(cells, 1.5).map((length) => {
      const limit = (kind: RateKind): number =>
        evidenceLimit(length, cellsPerYear(cells), BUDGET_SHARES[kind] * falseAlarmsPerYear);
      const limits = { surge: limit("surge"), drop: limit("drop") };
      shorter = atLeast(this.measure(length), shorter);
      return { length, limits, freedom: freedomOf(cells, length), ...shorter };
    });
    const burst = this.windows.find(({ usualVariance }) => usualVariance >= BURST_EVENTS) ?? this.windows[0];
    for (const window of this.windows) {
      if (window.length < burst.length)
        Object.assign(window, { ...burst, length: window.length, limits: window.limits });
    }
    cells.dispersion = burst.dispersion;
    const threshold = (kind: RateKind): number => this.pastPeaks(kind).threshold(episodes, falseAlarmsPerYear);
    this.thresholds = { surge: threshold("surge"), drop: threshold("drop") };
    this.formerLevel = episodes.findLast(
      ({ kind, settledRatio, until = 0, stretch }) =>
        kind !== "mix" && settledRatio !== undefined && layout.fittedAt < until + MEMORY_STRETCHES * stretch,
    )?.usual;
  }

  /** The strongest window past the threshold, of those that start at `earliest` or later and end with `cell`. */
  find(kind: RateKind, cell: Cell, earliest: number): Finding | undefined {
    const { cells } = this;
    const { size, counts } = cells;
    const weights = kind === "surge" ? cells.highs : cells.lows;
    const own = cell.weight * (kind === "surge" ? cell.high : cell.low);
    let best: Finding | undefined;
    for (const window of this.windows) {
      const first = Math.max(earliest, size + 1 - window.length);
      const count = counts[size] - counts[first] + cell.count;
      const expected = this.levelFor(kind, first) * (weights[size] - weights[first] + own);
      const least = best?.strength ?? this.thresholds[kind];
      const strength = this.strengthOf(kind, window, count, expected, least, true);
      if (strength > least) best = { first, strength, dispersion: dispersionIn(window, expected) };
      if (first === earliest) break;
    }
    return best;
  }

  /** The strength of a count over a span of any length, as the past's peaks are measured. */
  strength(kind: RateKind, count: number, expected: number): number {
    const window = this.windows.find(({ usualVariance }) => usualVariance >= expected);
    return window ? this.strengthOf(kind, window, count, expected, 0, false) : 0;
  }

  /** The level at an edge, or the former one if that makes less of a change. */
  levelFor(kind: RateKind, edge: number): number {
    const level = this.cells.levelAt(edge);
    return (kind === "surge" ? Math.max : Math.min)(level, this.formerLevel ?? level);
  }

  /** A window's evidence over its limit; or 0, where it plainly does not pass `least`. */
  private strengthOf(
    kind: RateKind,
    window: Window,
    count: number,
    due: number,
    least: number,
    isNew: boolean,
  ): number {
    const expected = kind === "surge" ? due + STRAY_EVENTS : due;
    const distance = kind === "surge" ? count - expected : expected - count;
    const limit = window.limits[kind];
    if (distance <= 0 || distance ** 2 < least * limit * expected * window.dispersion) return 0;
    const dispersion = dispersionIn(window, expected);
    const evidenceOf = kind === "surge" ? excessEvidence : deficitEvidence;
    if (!isNew) return evidenceOf(count, expected, dispersion) / limit;
    const evidence = evidenceOf(count, expected, dispersionAhead(this.cells, dispersion));
    return tempered(evidence, freedomAhead(this.cells, window.freedom, dispersion)) / limit;
  }

  private measure(length: number): Variation {
    const { cells } = this;
    const squares: number[] = [];
    const variances: number[] = [];
    eachPastWindow(cells, length, (first, end) => {
      const expected = cells.levelAt(first) * (cells.lows[end] - cells.lows[first]);
      squares.push((cells.counts[end] - cells.counts[first] - expected) ** 2);
      variances.push(expected);
    });
    const usualVariance = mean(variances.map((variance) => variance ** 2)) / mean(variances) || 1;
    return { dispersion: dispersionOf(squares, variances), usualVariance };
  }

  private pastPeaks(kind: RateKind): PastPeaks {
    const { cells } = this;
    const peaks = new PastPeaks(cells, kind);
    for (const window of this.windows) {
      eachPastWindow(cells, window.length, (first, end) => {
        const expected = cells.levelAt(first) * (cells.lows[end] - cells.lows[first]);
        const count = cells.counts[end] - cells.counts[first];
        peaks.note(end, this.strengthOf(kind, window, count, expected, LEAST_PEAK, false));
      });
    }
    return peaks;
  }
}
