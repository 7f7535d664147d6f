import { stepStart, type Timeline } from "../timeline";

const MOST_SCALES = 9;
const SCALE_RATIO = 3;
/**
 * Beyond either of these bounds, a class has one kernel for itself and one for all other classes together, and not one
 * for each class.
 */
const MOST_FEATURES = 36;
const MOST_VALUES = 2 ** 25;

/**
 * Exponential kernels at geometric time scales, each of unit mass. A non-negative mixture of them follows an
 * exponential or a power-law kernel alike, so no decay has to be searched for.
 */
export class ExcitationBasis {
  /** The number of features that excite a class. */
  readonly width: number;
  /** For each class, the features just before each of its events: [events of the class, width]. */
  readonly atEvents: Float32Array[];
  private readonly decays: Float64Array;
  private readonly isPooled: boolean;

  /**
   * @param memory The slowest time scale. What lasts much longer than this is a change and not a burst.
   * @param productivity How many times as much each event excites as an average one: [size].
   */
  constructor(
    readonly timeline: Timeline,
    memory: number,
    private readonly productivity?: Float64Array,
  ) {
    const { size, classCount } = timeline;
    this.decays = decaysFor(timeline, memory);
    const apart = classCount * this.decays.length;
    this.isPooled = classCount > 2 && (apart > MOST_FEATURES || apart * size > MOST_VALUES);
    this.width = this.isPooled ? 2 * this.decays.length : apart;
    this.atEvents = this.featuresAtEvents();
  }

  /** Hands `visit` every class's features, integrated over all earlier steps, at each step that is `wanted`. */
  integrate(
    wanted: (step: number) => boolean,
    visit: (step: number, label: number, masses: Float64Array) => void,
  ): void {
    const { timeline, decays } = this;
    const pending = new Float64Array(timeline.classCount * decays.length);
    const spent = new Float64Array(pending.length);
    const masses = new Float64Array(this.width);
    for (let step = 1; step <= timeline.size; step++) {
      // An event that ends the timeline early still excites the quiet time after it.
      const pieces = step === timeline.size ? [timeline.times[step - 1], timeline.end] : [stepStart(timeline, step)];
      let now = stepStart(timeline, step - 1);
      for (const [piece, until] of pieces.entries()) {
        for (let scale = 0; scale < decays.length; scale++) {
          const lost = -Math.expm1(-decays[scale] * (until - now));
          for (let at = scale; at < pending.length; at += decays.length) {
            spent[at] += lost * pending[at];
            pending[at] -= lost * pending[at];
          }
        }
        if (piece === 0) this.excite(pending, 0, step - 1);
        now = until;
      }
      if (!wanted(step)) continue;
      for (let label = 0; label < timeline.classCount; label++) {
        this.gather(spent, 0, label, masses);
        visit(step, label, masses);
      }
    }
  }

  private featuresAtEvents(): Float32Array[] {
    const { timeline, decays, width } = this;
    const { size, times, classes, classCount, trials, trialCount } = timeline;
    const counts = new Int32Array(classCount);
    for (const label of classes) counts[label]++;
    const features = Array.from(counts, (count) => new Float32Array(count * width));
    const stride = classCount * decays.length;
    const pending = new Float64Array(trialCount * stride);
    const latest = new Float64Array(trialCount).fill(timeline.start);
    const row = new Float64Array(width);
    counts.fill(0);
    for (let step = 0; step < size; step++) {
      const label = classes[step];
      const offset = trials[step] * stride;
      for (let scale = 0; scale < decays.length; scale++) {
        const kept = Math.exp(-decays[scale] * (times[step] - latest[trials[step]]));
        for (let at = offset + scale; at < offset + stride; at += decays.length) pending[at] *= kept;
      }
      latest[trials[step]] = times[step];
      this.gather(pending, offset, label, row);
      // In mean gaps, so that single precision holds whatever the data's unit is.
      for (let feature = 0, at = counts[label]++ * width; feature < width; feature++) {
        features[label][at + feature] = row[feature] * decays[feature % decays.length] * meanGapOf(timeline);
      }
      this.excite(pending, offset, step);
    }
    return features;
  }

  private excite(pending: Float64Array, offset: number, step: number): void {
    const first = offset + this.timeline.classes[step] * this.decays.length;
    for (let scale = 0; scale < this.decays.length; scale++) pending[first + scale] += this.productivity?.[step] ?? 1;
  }

  /** Picks one class's features out of a [classes, scales] table. */
  private gather(table: Float64Array, offset: number, label: number, features: Float64Array): void {
    if (!this.isPooled) {
      for (let feature = 0; feature < this.width; feature++) features[feature] = table[offset + feature];
      return;
    }
    const scales = this.decays.length;
    features.fill(0);
    for (let source = 0; source < this.timeline.classCount; source++) {
      const first = source === label ? 0 : scales;
      for (let scale = 0; scale < scales; scale++) features[first + scale] += table[offset + source * scales + scale];
    }
  }
}

/** The mean gap within a trial. */
export function meanGapOf({ start, end, size, trialCount }: Timeline): number {
  return ((end - start) * trialCount) / size;
}

/** The decay rates. Their time scales run from `memory` down to about the 5% quantile of the gaps. */
function decaysFor(timeline: Timeline, memory: number): Float64Array {
  const { times, size, trialCount } = timeline;
  const gaps = times.map((time, step) => time - times[Math.max(step - 1, 0)]).sort();
  const shortest = Math.max(gaps[Math.floor(size / 20)] * trialCount, 1e-6 * meanGapOf(timeline));
  const range = Math.max(memory / shortest, SCALE_RATIO);
  const count = Math.min(Math.ceil(Math.log(range) / Math.log(SCALE_RATIO)) + 1, MOST_SCALES);
  return new Float64Array(count).map((_, scale) => range ** (scale / (count - 1)) / memory);
}
