import { countAtMost } from "@aftershock/numerics";
import type { Regime, SegmentModel } from "../segment-model";

/** What the history adds to each class's intensity, up to a factor that each segment fits for itself. */
export interface Drive {
  /** The drive of each event's own class, just before it: [size]. */
  atEvents: Float64Array;
  /** Each class's drive, integrated over all earlier steps: [size + 1, classes]. */
  cumulative: Float64Array;
}

export interface Steps {
  classes: Int32Array;
  classCount: number;
  /** The observed time before each step: [size + 1]. */
  exposure: Float64Array;
  drive?: Drive;
}

export interface LinearRegime extends Regime {
  baselines: Float64Array;
  weights: Float64Array;
  /** The share of the segment's events that the drive accounts for. */
  drivenShare: number;
}

/**
 * The segment model λ_k(t) = baseline_k + weight_k · drive_k(t). With no drive it is a marked Poisson process; the
 * drive of a Hawkes kernel or of a transformer makes it those processes. Each fit is concave and takes linear time.
 */
export class LinearIntensity implements SegmentModel {
  readonly size: number;
  readonly degrees: number;
  /** For each class, the steps of its events and their drives. */
  private readonly members: { steps: Int32Array; drives: Float64Array }[];

  constructor(readonly steps: Steps) {
    const { classes, classCount, drive } = steps;
    this.size = classes.length;
    const all = Int32Array.from(classes.keys());
    this.members = Array.from({ length: classCount }, (_, label) => {
      const own = all.filter((step) => classes[step] === label);
      return {
        steps: own,
        drives: drive ? Float64Array.from(own, (step) => drive.atEvents[step]) : new Float64Array(),
      };
    });
    this.degrees = classCount + this.members.filter(({ drives }) => drives.some((value) => value > 0)).length;
  }

  fit(from: number, to: number): LinearRegime {
    const exposure = this.exposure(from, to);
    const baselines = new Float64Array(this.members.length);
    const weights = new Float64Array(this.members.length);
    let logLikelihood = 0;
    let driven = 0;
    for (const [label, { steps, drives }] of this.members.entries()) {
      const first = countAtMost(steps, from - 1);
      const last = countAtMost(steps, to - 1);
      const count = last - first;
      const mass = this.mass(label, from, to);
      const { share, gain } = mass > 0 ? bestShare(drives.subarray(first, last), exposure / mass) : NO_DRIVE;
      if (count > 0) logLikelihood += count * (Math.log(count / exposure) - 1) + gain;
      // A class with no events in this range is given half of one, so that it stays possible when this regime scores
      // other ranges.
      baselines[label] = Math.max(count * (1 - share), 0.5) / exposure;
      weights[label] = share > 0 ? (count * share) / mass : 0;
      driven += count * share;
    }
    return {
      logLikelihood,
      baselines,
      weights,
      drivenShare: driven / (to - from),
      terms: (first, last) => this.terms(baselines, weights, first, last),
      score: (first, last) => this.score(baselines, weights, [from, to], [first, last]),
    };
  }

  resample(steps: Int32Array): SegmentModel {
    return new LinearIntensity(pickSteps(this.steps, steps));
  }

  /** Never zero, so that a run of equal times cannot have an infinite rate. */
  protected exposure(from: number, to: number): number {
    const { exposure } = this.steps;
    return Math.max(exposure[to] - exposure[from], (1e-9 * exposure[this.size]) / this.size);
  }

  private mass(label: number, from: number, to: number): number {
    const { drive, classCount } = this.steps;
    return drive ? drive.cumulative[to * classCount + label] - drive.cumulative[from * classCount + label] : 0;
  }

  private terms(baselines: Float64Array, weights: Float64Array, from: number, to: number): Float64Array {
    const { classes, classCount, exposure, drive } = this.steps;
    const total = baselines.reduce((sum, baseline) => sum + baseline, 0);
    const terms = new Float64Array(to - from);
    for (let step = from; step < to; step++) {
      let intensity = baselines[classes[step]];
      let compensator = total * (exposure[step + 1] - exposure[step]);
      if (drive) {
        intensity += weights[classes[step]] * drive.atEvents[step];
        for (let label = 0, at = step * classCount; label < classCount; label++, at++) {
          compensator += weights[label] * (drive.cumulative[at + classCount] - drive.cumulative[at]);
        }
      }
      terms[step - from] = Math.log(intensity) - compensator;
    }
    return terms;
  }

  /** U·I⁻¹·U / 2, where U compares the mean gradients of the two ranges and I is the fitted range's information. */
  private score(baselines: Float64Array, weights: Float64Array, fitted: number[], tried: number[]): number {
    const ratio = (tried[1] - tried[0]) / (fitted[1] - fitted[0]);
    let statistic = 0;
    for (let label = 0; label < baselines.length; label++) {
      const before = this.gradient(label, baselines[label], weights[label], fitted);
      const after = this.gradient(label, baselines[label], weights[label], tried);
      const u = after.u - ratio * before.u;
      const v = after.v - ratio * before.v;
      const { uu, uv, vv } = before;
      if (uu > 0) statistic += (u * u) / uu;
      const remaining = vv - (uv * uv) / uu;
      if (remaining > 1e-9 * vv) statistic += (v - (u * uv) / uu) ** 2 / remaining;
    }
    return statistic / (2 * ratio * (1 + ratio));
  }

  /** The gradient in baseline (u) and weight (v), and the sums of the events' products of the two. */
  private gradient(label: number, baseline: number, weight: number, [from, to]: number[]): Gradient {
    const { steps, drives } = this.members[label];
    const sums = { u: -this.exposure(from, to), v: -this.mass(label, from, to), uu: 0, uv: 0, vv: 0 };
    for (let member = countAtMost(steps, from - 1), last = countAtMost(steps, to - 1); member < last; member++) {
      const drive = drives.length > 0 ? drives[member] : 0;
      const inverse = 1 / (baseline + weight * drive);
      sums.u += inverse;
      sums.v += drive * inverse;
      sums.uu += inverse * inverse;
      sums.uv += drive * inverse * inverse;
      sums.vv += (drive * inverse) ** 2;
    }
    return sums;
  }
}

type Gradient = Record<"u" | "v" | "uu" | "uv" | "vv", number>;

const NO_DRIVE = { share: 0, gain: 0 };
const LARGEST_SHARE = 1 - 1e-6;

/**
 * At the maximum the compensator equals the count, which leaves one unknown: the share s of events that are driven.
 * This maximises Σ log(1 + s·(scale·drive − 1)) by Newton's method inside a shrinking bracket.
 */
function bestShare(drives: Float64Array, scale: number): { share: number; gain: number } {
  let low = 0;
  let share = 0;
  let high = LARGEST_SHARE;
  for (let iteration = 0; iteration < 40; iteration++) {
    let slope = 0;
    let curvature = 0;
    for (let event = 0; event < drives.length; event++) {
      const excess = scale * drives[event] - 1;
      const ratio = excess / (1 + share * excess);
      slope += ratio;
      curvature += ratio * ratio;
    }
    if (share === 0 && slope <= 0) return NO_DRIVE;
    if (slope > 0) low = share;
    else high = share;
    if (Math.abs(slope) * Math.min(Math.abs(slope) / curvature, high - low) < 1e-4 && iteration > 0) break;
    const next = iteration === 0 ? 0.5 : share + slope / curvature;
    share = next > low && next < high ? next : (low + high) / 2;
  }
  let gain = 0;
  for (let event = 0; event < drives.length; event++) gain += Math.log(1 + share * (scale * drives[event] - 1));
  return gain > 0 ? { share, gain } : NO_DRIVE;
}

export function pickSteps({ classes, classCount, exposure, drive }: Steps, steps: Int32Array): Steps {
  return {
    classes: steps.map((step) => classes[step]),
    classCount,
    exposure: pickCumulative(exposure, 1, steps),
    drive: drive && {
      atEvents: Float64Array.from(steps, (step) => drive.atEvents[step]),
      cumulative: pickCumulative(drive.cumulative, classCount, steps),
    },
  };
}

function pickCumulative(cumulative: Float64Array, width: number, steps: Int32Array): Float64Array {
  const picked = new Float64Array((steps.length + 1) * width);
  for (let at = 0; at < steps.length * width; at++) {
    const source = steps[Math.floor(at / width)] * width + (at % width);
    picked[at + width] = picked[at] + cumulative[source + width] - cumulative[source];
  }
  return picked;
}
