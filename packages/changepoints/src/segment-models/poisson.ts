import type { SegmentModel } from "../segment-model";
import { cumulativeExposure, type Timeline } from "../timeline";
import { LinearIntensity, pickSteps, type Steps } from "./linear-intensity";

/** A constant rate for each class. It sees changes in rate and in mark mix, and takes bursts for changes. */
export class PoissonSegments extends LinearIntensity {
  /** n·log n for every count. */
  private readonly entropies: Float64Array;

  static of(timeline: Timeline): PoissonSegments {
    const { classes, classCount } = timeline;
    return new PoissonSegments({ classes, classCount, exposure: cumulativeExposure(timeline) });
  }

  private constructor(steps: Steps) {
    super(steps);
    this.entropies = new Float64Array(this.size + 1).map((_, count) => (count > 0 ? count * Math.log(count) : 0));
  }

  /** Moves one event at a time across the change, so that an index costs the same however many classes there are. */
  gains(from: number, to: number): Float64Array {
    const { classes, classCount } = this.steps;
    const { entropies } = this;
    const before = new Int32Array(classCount);
    const after = new Int32Array(classCount);
    for (let step = from; step < to; step++) after[classes[step]]++;
    const whole = (to - from) * Math.log(this.exposure(from, to));
    const gains = new Float64Array(to - from);
    let entropy = 0;
    for (let index = from + 1; index < to; index++) {
      const label = classes[index - 1];
      entropy -= entropies[before[label]++] + entropies[after[label]--];
      entropy += entropies[before[label]] + entropies[after[label]];
      const left = (index - from) * Math.log(this.exposure(from, index));
      gains[index - from] = entropy + whole - left - (to - index) * Math.log(this.exposure(index, to));
    }
    return gains;
  }

  override resample(steps: Int32Array): SegmentModel {
    return new PoissonSegments(pickSteps(this.steps, steps));
  }
}
