import type { EventSequence } from "@aftershock/events";
import { SLICE } from "./features";
import type { MixtureKernel } from "./kernel";
import type { HawkesModel } from "./layout";

/** A term's reference time is moved once rate × elapsed time reaches this, long before its growing weights overflow. */
const LONGEST_DECAY = 100;
/** A term that decays by this exponent within one gap has nothing left. */
const SPENT = 50;

/**
 * Σ log λ over events, and its gradient, for kernels that are sums of exponentials. It gives the same result as
 * `HawkesFeatures`, faster, since a fit spends most of its time here. Each term keeps its sums as of a reference time,
 * and a new event enters with the inverse of the decay since then, so that a gap costs one exponential and not a pass
 * over the marks.
 */
export class MixtureScan {
  private readonly rates: Float64Array;
  /** rate × weight */
  private readonly heights: Float64Array;
  private readonly weightSlopes: Float64Array;
  private readonly components: Int32Array;
  private readonly references: Float64Array;
  /** [terms, marks]: Σ exp(rate × offset), and the same sum weighted by the offset of each event from the reference. */
  private readonly levels: Float64Array;
  private readonly offsets: Float64Array;
  /** For the current event: each term's decay, and its part of λ and of ∂λ/∂log timescale. */
  private readonly decays: Float64Array;
  private readonly parts: Float64Array;
  private readonly stretches: Float64Array;
  /** Where each event of the current slice falls among the baseline's knots. */
  private readonly phases = new Float64Array(SLICE);
  /** What covariates multiply the baseline by at each of them. */
  private readonly drives = new Float64Array(SLICE).fill(1);
  private logs = 0;

  constructor(
    private readonly model: HawkesModel,
    kernels: MixtureKernel[],
    private readonly gradient: Float64Array,
  ) {
    this.rates = Float64Array.from(kernels.flatMap(({ rates }) => rates));
    this.heights = Float64Array.from(
      kernels.flatMap(({ weights }) => weights),
      (weight, term) => weight * this.rates[term],
    );
    this.weightSlopes = Float64Array.from(kernels.flatMap(({ weightSlopes }) => weightSlopes));
    this.components = Int32Array.from(kernels.flatMap(({ rates }, component) => rates.map(() => component)));
    [this.references, this.decays, this.parts, this.stretches] = [0, 1, 2, 3].map(
      () => new Float64Array(this.rates.length),
    );
    [this.levels, this.offsets] = [0, 1].map(() => new Float64Array(this.rates.length * model.layout.markCount));
  }

  restart(time: number): void {
    this.levels.fill(0);
    this.offsets.fill(0);
    this.references.fill(time);
  }

  /** Takes in the events [from, to), a slice at most, and returns Σ log λ over them if they are scored. */
  scan({ times, marks }: EventSequence, from: number, to: number, isScored: boolean): number {
    const { cycle } = this.model.layout;
    if (cycle.knots > 1) {
      for (let index = from; index < to; index++) this.phases[index % SLICE] = cycle.position(times[index]);
    }
    for (let index = from; cycle.factor && index < to; index++)
      this.drives[index % SLICE] = cycle.factor.at(times[index]);
    this.logs = 0;
    const run = this.rates.length === 1 && cycle.knots === 1 && !cycle.factor ? this.runPlain : this.run;
    for (let index = from; index < to; ) {
      index = run.call(this, times, marks, index, to, this.moveReferences(times, index), Number(isScored));
    }
    return isScored ? this.logs : 0;
  }

  /**
   * Takes in events up to the time `until`, and returns the index at which it stopped. It calls nothing, so it compiles
   * to a tight loop.
   */
  private run(times: Float64Array, marks: Int32Array, from: number, to: number, until: number, weight: number): number {
    const { rates, heights, weightSlopes, components, references, levels, offsets, decays, parts, stretches } = this;
    const { phases, drives, gradient } = this;
    const { layout, point } = this.model;
    const { markCount, width, shapeStart, shapeSize } = layout;
    const { knots } = layout.cycle;
    const terms = rates.length;
    let product = 1;
    let index = from;
    for (; index < to && !(times[index] > until) && product > 1e-100 && product < 1e100; index++) {
      const time = times[index];
      const mark = marks[index];
      const row = mark * width;
      const knot = phases[index % SLICE] | 0;
      const fraction = phases[index % SLICE] - knot;
      const nextKnot = knot + 1 < knots ? knot + 1 : 0;
      const drive = drives[index % SLICE];
      let intensity = drive * ((1 - fraction) * point[row + knot] + fraction * point[row + nextKnot]);
      for (let term = 0; term < terms; term++) {
        const rate = rates[term];
        const elapsed = time - references[term];
        const decay = Math.exp(-rate * elapsed);
        const first = term * markCount;
        const shift = row + knots + components[term] * markCount - first;
        let level = 0;
        let offset = 0;
        for (let cell = first; cell < first + markCount; cell++) {
          const ratio = point[(shift + cell) | 0];
          level += ratio * levels[cell];
          offset += ratio * offsets[cell];
        }
        const height = heights[term] * decay;
        decays[term] = decay;
        parts[term] = height * level;
        stretches[term] = height * (rate * (elapsed * level - offset) - level);
        intensity += height * level;
      }

      const factor = weight / intensity;
      product *= intensity;
      gradient[row + knot] += drive * factor * (1 - fraction);
      gradient[row + nextKnot] += drive * factor * fraction;
      for (let term = 0; term < terms; term++) {
        const first = term * markCount;
        const shift = row + knots + components[term] * markCount - first;
        const height = factor * heights[term] * decays[term];
        for (let cell = first; cell < first + markCount; cell++) gradient[(shift + cell) | 0] += height * levels[cell];
        const shapes = shapeStart + components[term] * shapeSize;
        gradient[shapes] += factor * stretches[term];
        if (shapeSize > 1) gradient[shapes + 1] += factor * weightSlopes[term] * parts[term];
        const growth = 1 / decays[term];
        levels[first + mark] += growth;
        offsets[first + mark] += growth * (time - references[term]);
      }
    }
    this.logs += Math.log(product);
    return index;
  }

  /** `run` for the default model, one exponential on a constant baseline, which takes a third less time this way. */
  private runPlain(
    times: Float64Array,
    marks: Int32Array,
    from: number,
    to: number,
    until: number,
    weight: number,
  ): number {
    const { levels, offsets, gradient } = this;
    const { layout, point } = this.model;
    const { markCount, width, shapeStart } = layout;
    const rate = this.rates[0];
    const peak = this.heights[0];
    const reference = this.references[0];
    let stretch = 0;
    let product = 1;
    let index = from;
    for (; index < to && !(times[index] > until) && product > 1e-100 && product < 1e100; index++) {
      const mark = marks[index];
      const row = (mark * width) | 0;
      const elapsed = times[index] - reference;
      const growth = Math.exp(rate * elapsed);
      let level = 0;
      let offset = 0;
      for (let source = 0; source < markCount; source++) {
        const ratio = point[(row + 1 + source) | 0];
        level += ratio * levels[source];
        offset += ratio * offsets[source];
      }
      const height = peak / growth;
      const intensity = point[row] + height * level;
      const factor = weight / intensity;
      const share = factor * height;
      product *= intensity;
      gradient[row] += factor;
      for (let source = 0; source < markCount; source++) gradient[(row + 1 + source) | 0] += share * levels[source];
      stretch += share * (rate * (elapsed * level - offset) - level);
      levels[mark] += growth;
      offsets[mark] += growth * elapsed;
    }
    gradient[shapeStart] += stretch;
    this.logs += Math.log(product);
    return index;
  }

  /**
   * Adds to a feature block `sign` times the antiderivative of each feature at `time`, which is minus the mass that
   * the events so far have still to give.
   */
  addEdge(time: number, sign: number, block: Float64Array): void {
    const { layout } = this.model;
    const { markCount, width } = layout;
    for (let term = 0; term < this.rates.length; term++) {
      const rate = this.rates[term];
      const elapsed = time - this.references[term];
      const mass = (-sign * this.heights[term] * Math.exp(-rate * elapsed)) / rate;
      for (let source = 0, cell = term * markCount; source < markCount; source++, cell++) {
        const column = layout.column(this.components[term], source);
        block[column] += mass * this.levels[cell];
        block[width + column] += mass * rate * (elapsed * this.levels[cell] - this.offsets[cell]);
        if (layout.shapeSize > 1) block[2 * width + column] += mass * this.weightSlopes[term] * this.levels[cell];
      }
    }
  }

  /**
   * Moves the reference time of each exponential term whose weights could overflow at the event `index`. Returns the
   * time, in the data's units, until which no term needs its reference moved again.
   */
  private moveReferences(times: Float64Array, index: number): number {
    const { rates, references } = this;
    let until = Number.POSITIVE_INFINITY;
    for (let term = 0; term < rates.length; term++) {
      const validFor = LONGEST_DECAY / rates[term];
      if (times[index] > references[term] + validFor) this.moveReference(term, times, index);
      until = Math.min(until, references[term] + validFor);
    }
    return until;
  }

  private moveReference(term: number, times: Float64Array, index: number): void {
    const { levels, offsets } = this;
    const { markCount } = this.model.layout;
    const elapsed = times[index] - this.references[term];
    const isSpent = index === 0 || this.rates[term] * (times[index] - times[index - 1]) > SPENT;
    const decay = isSpent ? 0 : Math.exp(-this.rates[term] * elapsed);
    for (let cell = term * markCount; cell < (term + 1) * markCount; cell++) {
      // Arithmetic on subnormal numbers is a hundred times slower, so levels that approach them are dropped.
      const kept = levels[cell] > 1e-100 ? decay : 0;
      offsets[cell] = kept * (offsets[cell] - elapsed * levels[cell]);
      levels[cell] *= kept;
    }
    this.references[term] = times[index];
  }
}
