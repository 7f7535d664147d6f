import { mean } from "@aftershock/numerics";
import type { Cells } from "./cells";
import type { Episode } from "./episodes";
import { dispersionOf, shareEvidence, tempered } from "./evidence";
import { type MarkCell, MarkTallies } from "./mark-tallies";
import type { Finding } from "./rate-test";
import { BUDGET_SHARES, evidenceLimit } from "./thresholds";
import {
  atLeast,
  cellsPerYear,
  dispersionAhead,
  dispersionIn,
  eachPastWindow,
  freedomOf,
  PastPeaks,
  type Variation,
  windowLengths,
} from "./windows";

interface Window {
  length: number;
  limit: number;
  freedom: number;
  /** By class. */
  variations: Variation[];
}

/** One class's events in a window. */
interface Share {
  observed: number;
  expected: number;
  total: number;
}

export interface MixFinding extends Finding, Share {
  label: number;
}

/** Windows and pasts with fewer events than these show nothing of the mix. */
const LEAST_WINDOW_EVENTS = 8;
const LEAST_PAST_EVENTS = 100;
/** As with surges: a few events of a mark that was never seen are no change. */
const STRAY_EVENTS = 0.5;
const LEAST_PEAK = 0.15;

/** Looks for a mark whose share of the events has changed, in windows of many lengths that end at the present. */
export class MixTest {
  readonly tallies: MarkTallies;
  private readonly threshold: number;
  private readonly windows: Window[];

  constructor(
    private readonly cells: Cells,
    episodes: Episode[],
    falseAlarmsPerYear: number,
  ) {
    const tallies = new MarkTallies(cells, episodes);
    this.tallies = tallies;
    const events = tallies.totals[cells.pastSize];
    const usualEvents = cells.counts[cells.pastSize] / cells.pastSize;
    const budget = (BUDGET_SHARES.mix * falseAlarmsPerYear) / Math.max(2, tallies.classCount);
    this.windows = windowLengths(cells, 2)
      .filter((length) => length * usualEvents >= LEAST_WINDOW_EVENTS && 4 * length * usualEvents <= events)
      .filter(() => events >= LEAST_PAST_EVENTS)
      .map((length) => ({
        length,
        limit: evidenceLimit(length, cellsPerYear(cells), budget),
        freedom: Math.max(4, (freedomOf(cells, length) * events) / cells.counts[cells.pastSize]),
        variations: this.measure(length),
      }));
    for (const [index, window] of this.windows.entries()) {
      const shorter = this.windows[index - 1]?.variations;
      window.variations = window.variations.map((variation, label) => atLeast(variation, shorter?.[label]));
    }
    const peaks = new PastPeaks(cells, "mix");
    for (const window of this.windows) {
      eachPastWindow(cells, window.length, (first, end) => {
        for (let label = 0; label < tallies.classCount; label++) {
          const evidence = this.evidenceOf(window, label, this.shareIn(label, first, end), LEAST_PEAK);
          peaks.note(end, evidence / window.limit);
        }
      });
    }
    this.threshold = peaks.threshold(episodes, falseAlarmsPerYear);
  }

  /** The strongest window past the threshold, of those that start at `earliest` or later and end with `cell`. */
  find(cell: MarkCell, earliest: number): MixFinding | undefined {
    const { size } = this.cells;
    let best: MixFinding | undefined;
    let bestRank = 0;
    for (const window of this.windows) {
      const first = Math.max(earliest, size + 1 - window.length);
      for (let label = 0; label < this.tallies.classCount; label++) {
        const share = this.shareIn(label, first, size, cell);
        const evidence = this.evidenceOf(window, label, share, this.threshold);
        const strength = evidence && tempered(evidence / dispersionAhead(this.cells, 1), window.freedom) / window.limit;
        // Where one mark takes the place of another, the one that rose is named.
        const rank = strength > this.threshold ? strength * (share.observed > share.expected ? 1.5 : 1) : 0;
        if (rank <= bestRank) continue;
        bestRank = rank;
        const dispersion = dispersionIn(window.variations[label], varianceOf(share));
        best = { ...share, first, label, strength, dispersion };
      }
      if (first === earliest) break;
    }
    return best;
  }

  /** The events of a class between two edges, and in `cell` after them. */
  shareIn(label: number, first: number, end: number, cell?: MarkCell): Share {
    const { totals, seen, due } = this.tallies;
    const total = totals[end] - totals[first] + (cell?.total ?? 0);
    const weight = due[label][end] - due[label][first] + (cell?.due[label] ?? 0);
    return {
      total,
      observed: seen[label][end] - seen[label][first] + (cell?.seen[label] ?? 0),
      expected: Math.min(total, this.tallies.shareAt(label, first) * weight),
    };
  }

  private evidenceOf(window: Window, label: number, share: Share, least: number): number {
    const { observed, total } = share;
    const distance = Math.abs(observed - share.expected) - STRAY_EVENTS;
    const variation = window.variations[label];
    const variance = varianceOf(share);
    if (distance <= 0 || distance ** 2 < least * window.limit * variance * variation.dispersion) return 0;
    const expected = share.expected + Math.sign(observed - share.expected) * STRAY_EVENTS;
    return shareEvidence(observed, total, expected, dispersionIn(variation, variance));
  }

  private measure(length: number): Variation[] {
    const variations = this.tallies.seen.map((_, label): Variation => {
      const squares: number[] = [];
      const variances: number[] = [];
      eachPastWindow(this.cells, length, (first, end) => {
        const share = this.shareIn(label, first, end);
        if (share.total === 0) return;
        squares.push((share.observed - share.expected) ** 2);
        variances.push(varianceOf(share));
      });
      return { dispersion: dispersionOf(squares, variances), usualVariance: Math.max(1, mean(variances) || 0) };
    });
    // A rare mark has not shown how it clusters, so it is taken to do so as the others do.
    const usual = mean(variations.map(({ dispersion }) => dispersion));
    return variations.map((own, label) =>
      this.tallies.seen[label][this.cells.pastSize] < LEAST_PAST_EVENTS
        ? { ...own, dispersion: Math.max(own.dispersion, usual) }
        : own,
    );
  }
}

function varianceOf({ expected, total }: Share): number {
  return total > 0 ? expected * (1 - expected / total) : 0;
}
