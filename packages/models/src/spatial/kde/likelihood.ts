import { type EventLog, scoredSpan } from "@aftershock/events";
import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import { squaredDistance } from "../cluster-process";
import type { Frame } from "../frame";
import { backgroundDensity } from "./process";

/** The events of one sequence whose positions are known, with times in mean gaps. Those from `first` on are scored. */
interface LocatedSequence {
  times: number[];
  points: number[][];
  backgrounds: number[];
  first: number;
}

/** The log-likelihood of a log's standard positions, as a function of log bandwidth, log memory and background share. */
export class KdeLikelihood {
  /** The scored events that have positions. */
  readonly events: number;
  private readonly located: LocatedSequence[];

  constructor(
    log: EventLog,
    frame: Frame,
    meanGap: number,
    private readonly window: number,
  ) {
    this.located = log.sequences.map((sequence) => {
      const known: LocatedSequence = { times: [], points: [], backgrounds: [], first: 0 };
      const first = scoredSpan(sequence)?.first ?? Infinity;
      sequence.times.forEach((time, event) => {
        const point = frame.standardPoint(sequence.positions?.map((axis) => axis[event]));
        if (!point) return;
        known.times.push((time - sequence.times[0]) / meanGap);
        known.points.push(point);
        known.backgrounds.push(backgroundDensity(point));
        if (event < first) known.first++;
      });
      return known;
    });
    this.events = this.located.reduce((total, { times, first }) => total + times.length - first, 0);
  }

  /** Adds the gradient to `slopes`. */
  async at(
    [logBandwidth, logMemory, share]: Float64Array,
    slopes: Float64Array,
    pause: () => Promise<void>,
  ): Promise<number> {
    const precision = Math.exp(-2 * logBandwidth);
    const decayRate = Math.exp(-logMemory);
    let total = 0;
    for (const { times, points, backgrounds, first } of this.located) {
      const dimensions = points[0]?.length ?? 0;
      const height = Math.exp(-dimensions * (LOG_SQRT_TWO_PI + logBandwidth));
      const decays = times.map((time, event) => Math.exp(((times[event - 1] ?? time) - time) * decayRate));
      if (first === 0 && times.length > 0) total += Math.log(backgrounds[0]);
      for (let event = Math.max(1, first); event < times.length; event++) {
        if (event % 4096 === 1) await pause();
        let weights = 0;
        let aged = 0;
        let kernels = 0;
        let agedKernels = 0;
        let spread = 0;
        for (
          let earlier = event - 1, weight = 1;
          earlier >= Math.max(0, event - this.window);
          weight *= decays[earlier--]
        ) {
          const age = (times[event - 1] - times[earlier]) * decayRate;
          const square = squaredDistance(points[event], points[earlier]) * precision;
          weights += weight;
          aged += weight * age;
          // Further out, a kernel is nothing beside the background.
          if (square > 80) continue;
          const kernel = weight * height * Math.exp(-square / 2);
          kernels += kernel;
          agedKernels += kernel * age;
          spread += kernel * (square - dimensions);
        }
        const density = share * backgrounds[event] + ((1 - share) * kernels) / weights;
        const factor = (1 - share) / weights / density;
        total += Math.log(density);
        slopes[0] += factor * spread;
        slopes[1] += factor * (agedKernels - (kernels * aged) / weights);
        slopes[2] += (backgrounds[event] - kernels / weights) / density;
      }
    }
    return total;
  }
}
