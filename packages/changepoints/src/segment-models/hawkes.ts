import { minimize } from "@aftershock/numerics";
import { cumulativeExposure, segmentsOf, type Timeline } from "../timeline";
import { ExcitationBasis, meanGapOf } from "./excitation-basis";
import { LinearIntensity } from "./linear-intensity";

/** The shape of the excitation, which all segments share. Each scales it by its own branching ratio. */
export interface SharedKernel {
  /** For each class, the weight of each feature of the basis. */
  weights: Float64Array[];
  /** With each segment's baselines and branching ratios at their best. */
  logLikelihood: number;
}

/** Natural exponents per standard deviation of magnitude. Aftershock sequences lie near 1. */
const PRODUCTIVITY_EXPONENTS = [0.5, 1];

/** A Hawkes process whose baselines and branching ratios change while the shape of its kernel stays. */
export class HawkesSegments {
  private steadyKernel?: SharedKernel;
  private readonly basis: ExcitationBasis;
  private readonly exposure: Float64Array;

  /** The default memory is a fiftieth of the timeline, and at least three mean gaps. */
  static of(timeline: Timeline, memory?: number): HawkesSegments {
    const slowest = memory || Math.max((timeline.end - timeline.start) / 50, 3 * meanGapOf(timeline));
    const { magnitudes } = timeline;
    let best = new HawkesSegments(new ExcitationBasis(timeline, slowest));
    for (const exponent of magnitudes ? PRODUCTIVITY_EXPONENTS : []) {
      const next = new HawkesSegments(new ExcitationBasis(timeline, slowest, productivityOf(timeline, exponent)));
      if (next.steady.logLikelihood <= best.steady.logLikelihood + 1) break;
      best = next;
    }
    return best;
  }

  private constructor(basis: ExcitationBasis) {
    this.basis = basis;
    this.exposure = cumulativeExposure(basis.timeline);
  }

  /** The best kernel if nothing changes. */
  get steady(): SharedKernel {
    this.steadyKernel ??= this.fitKernel([]);
    return this.steadyKernel;
  }

  /** The best kernel given where the changes are. */
  fitKernel(changes: number[]): SharedKernel {
    const { basis, exposure } = this;
    const { size, classes, classCount } = basis.timeline;
    const meanGap = meanGapOf(basis.timeline);
    const edges = new Set([...changes, size]);
    const masses = Array.from({ length: classCount }, () => [new Float64Array(basis.width)]);
    basis.integrate(
      (step) => edges.has(step),
      (_, label, mass) => masses[label].push(mass.slice()),
    );
    const fits = masses.map((cumulative, label) => {
      const segments = segmentsOf(changes, size).map(([from, to], segment) => ({
        count: classes.subarray(from, to).reduce((sum, other) => sum + Number(other === label), 0),
        exposure: Math.max((exposure[to] - exposure[from]) / meanGap, 1e-9),
        masses: cumulative[segment + 1].map((mass, feature) => mass - cumulative[segment][feature]),
      }));
      return fitClass(basis.atEvents[label], segments);
    });
    return {
      weights: fits.map(({ weights }) => weights),
      logLikelihood: fits.reduce((sum, { logLikelihood }) => sum + logLikelihood, -size * Math.log(meanGap)),
    };
  }

  /** The segment model under a kernel. */
  model({ weights }: SharedKernel): LinearIntensity {
    const { basis, exposure } = this;
    const { size, classes, classCount } = basis.timeline;
    const meanGap = meanGapOf(basis.timeline);
    const seen = new Int32Array(classCount);
    const atEvents = Float64Array.from(classes, (label) => {
      return weigh(weights[label], basis.atEvents[label], seen[label]++ * basis.width) / meanGap;
    });
    const cumulative = new Float64Array((size + 1) * classCount);
    basis.integrate(
      () => true,
      (step, label, masses) => {
        cumulative[step * classCount + label] = weigh(weights[label], masses, 0);
      },
    );
    return new LinearIntensity({ classes, classCount, exposure, drive: { atEvents, cumulative } });
  }
}

/** One class's events in one segment, with time in mean gaps. */
interface ClassSegment {
  count: number;
  exposure: number;
  masses: Float64Array;
}

/** The variables are the kernel's weights, then each segment's baseline and factor, all scaled to like curvature. */
function fitClass(features: Float32Array, segments: ClassSegment[]): { weights: Float64Array; logLikelihood: number } {
  const width = segments[0].masses.length;
  const total = segments.reduce((sum, { count }) => sum + count, 0);
  const units = new Float64Array(width + 2 * segments.length);
  const start = new Float64Array(units.length);
  for (let feature = 0; feature < width; feature++) {
    const mass = segments.reduce((sum, { masses }) => sum + masses[feature], 0);
    units[feature] = mass > 0 ? Math.sqrt(total) / mass : 0;
    start[feature] = (0.3 * Math.sqrt(total)) / width;
  }
  for (const [segment, { count, exposure }] of segments.entries()) {
    const root = Math.sqrt(Math.max(count, 1));
    units.set([root / exposure, 2 / root], width + 2 * segment);
    start.set([0.7 * root, root / 2], width + 2 * segment);
  }
  const objective = (point: Float64Array, gradient: Float64Array): number => {
    const values = point.map((value, index) => value * units[index]);
    const loss = negativeLogLikelihood(features, segments, values, gradient);
    for (let index = 0; index < gradient.length; index++) gradient[index] *= units[index];
    return loss;
  };
  const lower = units.map((_, index) => (index >= width && (index - width) % 2 === 0 ? 1e-6 : 0));
  const { point, value } = minimize(objective, start, { lower, tolerance: 3e-3 / total, iterations: 150 });
  return { weights: point.subarray(0, width).map((weight, index) => weight * units[index]), logLikelihood: -value };
}

function negativeLogLikelihood(
  features: Float32Array,
  segments: ClassSegment[],
  values: Float64Array,
  gradient: Float64Array,
): number {
  const width = segments[0].masses.length;
  const weights = values.subarray(0, width);
  let loss = 0;
  let at = 0;
  for (const [segment, { count, exposure, masses }] of segments.entries()) {
    const [baseline, factor] = values.subarray(width + 2 * segment);
    let baselineSlope = exposure;
    let factorSlope = weigh(weights, masses, 0);
    loss += baseline * exposure + factor * factorSlope;
    for (let feature = 0; feature < width; feature++) gradient[feature] += factor * masses[feature];
    for (const last = at + count * width; at < last; at += width) {
      const drive = weigh(weights, features, at);
      const inverse = 1 / (baseline + factor * drive);
      loss += Math.log(inverse);
      baselineSlope -= inverse;
      factorSlope -= drive * inverse;
      for (let feature = 0; feature < width; feature++) gradient[feature] -= factor * inverse * features[at + feature];
    }
    gradient.set([baselineSlope, factorSlope], width + 2 * segment);
  }
  return loss;
}

function weigh(weights: Float64Array, values: Float32Array | Float64Array, offset: number): number {
  let sum = 0;
  for (let index = 0; index < weights.length; index++) sum += weights[index] * values[offset + index];
  return sum;
}

/** exp(exponent · standardised magnitude), with mean 1. A missing magnitude counts as the mean one. */
function productivityOf({ magnitudes = new Float64Array() }: Timeline, exponent: number): Float64Array {
  const known = magnitudes.filter(Number.isFinite);
  const mean = known.reduce((sum, magnitude) => sum + magnitude, 0) / known.length;
  const deviation = Math.sqrt(known.reduce((sum, magnitude) => sum + (magnitude - mean) ** 2, 0) / known.length);
  const raw = magnitudes.map((magnitude) => Math.exp(exponent * Math.min((magnitude - mean) / deviation || 0, 12)));
  const average = raw.reduce((sum, value) => sum + value, 0) / raw.length;
  return raw.map((value) => value / average);
}
