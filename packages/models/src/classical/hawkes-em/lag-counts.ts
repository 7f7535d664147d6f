import { InputError } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { countScored, type ScoredCounts, UNSEEN_COUNT } from "../training-counts";
import { binOf, type StepKernels } from "./bins";

/** About 1.2 GB of counts. */
const MOST_ENTRIES = 150_000_000;

/**
 * All that the likelihood of step kernels needs of a log: for each scored event, how many earlier events of each mark
 * lie in each bin. A column is a triggering mark and a bin. They are counted once, so a step of the fit reads no times.
 */
export class LagCounts {
  readonly scored: ScoredCounts;
  /** For each column, the scored time that events spend in it. */
  private readonly exposures: Float64Array;
  private readonly marks: Int32Array;
  /** Event e has the entries from `starts[e]` to `starts[e + 1]`. */
  private readonly starts: Int32Array;
  private columns = new Int32Array(1 << 16);
  private counts = new Float32Array(1 << 16);
  private entries = 0;

  constructor(
    log: EventLog,
    readonly edges: Float64Array,
  ) {
    const bins = edges.length - 1;
    this.scored = countScored(log);
    this.exposures = new Float64Array(log.marks.length * bins);
    this.marks = new Int32Array(this.scored.events);
    this.starts = new Int32Array(this.scored.events + 1);
    const entryOf = new Int32Array(this.exposures.length).fill(-1);
    let event = 0;
    for (const sequence of log.sequences) {
      const span = scoredSpan(sequence);
      if (!span) continue;
      const { times, marks } = sequence;
      for (let own = 0; own < times.length; own++) {
        this.addExposure(marks[own], span.start - times[own], span.end - times[own]);
        if (own < span.first) continue;
        for (let earlier = own - 1, bin = 0; earlier >= 0; earlier--) {
          const age = times[own] - times[earlier];
          while (bin < bins && age >= edges[bin + 1]) bin++;
          if (bin === bins) break;
          const column = marks[earlier] * bins + bin;
          if (entryOf[column] < this.starts[event]) entryOf[column] = this.addEntry(column);
          this.counts[entryOf[column]]++;
        }
        this.marks[event] = marks[own];
        this.starts[++event] = this.entries;
      }
    }
  }

  /** Half of each mark's events are background, and the other half are triggered evenly. */
  neutralStart(): StepKernels {
    const { edges, scored, exposures } = this;
    const support = edges[edges.length - 1];
    const heights = new Float64Array(scored.byMark.length * exposures.length).map(
      (_, cell) => scored.byMark[Math.floor(cell / exposures.length)] / (2 * scored.events * support),
    );
    const baselines = scored.byMark.map((count) => Math.max(count / 2, UNSEEN_COUNT) / scored.exposure);
    return { edges, baselines, heights };
  }

  /**
   * The log-likelihood of some kernels, and the kernels after one step of expectation-maximisation: each height becomes
   * the events that it is expected to have caused, over its exposure.
   */
  step({ edges, baselines, heights }: StepKernels): { logLikelihood: number; next: StepKernels } {
    const { columns, counts, starts, marks, exposures, scored } = this;
    const width = exposures.length;
    const ofBaselines = new Float64Array(baselines.length);
    const ofHeights = new Float64Array(heights.length);
    let logLikelihood = 0;
    for (let event = 0; event < marks.length; event++) {
      const row = marks[event] * width;
      const end = starts[event + 1];
      let intensity = baselines[marks[event]];
      for (let entry = starts[event]; entry < end; entry++) intensity += counts[entry] * heights[row + columns[entry]];
      const inverse = 1 / intensity;
      for (let entry = starts[event]; entry < end; entry++) ofHeights[row + columns[entry]] += counts[entry] * inverse;
      ofBaselines[marks[event]] += inverse;
      logLikelihood += Math.log(intensity);
    }
    for (const [mark, baseline] of baselines.entries()) {
      logLikelihood -= baseline * scored.exposure;
      ofBaselines[mark] = Math.max(baseline * ofBaselines[mark], UNSEEN_COUNT) / scored.exposure;
    }
    for (let cell = 0; cell < heights.length; cell++) {
      const exposure = exposures[cell % width];
      logLikelihood -= heights[cell] * exposure;
      ofHeights[cell] = exposure > 0 ? (heights[cell] * ofHeights[cell]) / exposure : 0;
    }
    return { logLikelihood, next: { edges, baselines: ofBaselines, heights: ofHeights } };
  }

  /** For an event that is scored over these ages. */
  private addExposure(mark: number, youngest: number, oldest: number): void {
    const { edges, exposures } = this;
    const bins = edges.length - 1;
    for (let bin = youngest > 0 ? binOf(edges, youngest) : 0; bin < bins && edges[bin] < oldest; bin++) {
      exposures[mark * bins + bin] += Math.min(edges[bin + 1], oldest) - Math.max(edges[bin], youngest);
    }
  }

  private addEntry(column: number): number {
    if (this.entries === this.columns.length) {
      if (this.entries >= MOST_ENTRIES) {
        throw new InputError("Too many events lie within the kernels' reach. Set a shorter support, or fewer bins.");
      }
      const { columns, counts } = this;
      this.columns = new Int32Array(Math.min(2 * this.entries, MOST_ENTRIES));
      this.counts = new Float32Array(this.columns.length);
      this.columns.set(columns);
      this.counts.set(counts);
    }
    this.columns[this.entries] = column;
    return this.entries++;
  }
}
