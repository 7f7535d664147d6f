import type { Random } from "@aftershock/base";
import { LOG_SQRT_TWO_PI } from "@aftershock/numerics";
import type { EventDetails } from "../../classical/state-process";
import { type ClusterState, squaredDistance, weightedMean } from "../cluster-process";
import type { Frame } from "../frame";
import { drawFromKernel, logKernelConstant } from "../power-law-kernel";

export interface KdeValues {
  frame: Frame;
  /** Of each mark, in the data's units. */
  rates: Float64Array;
  window: number;
  /** In standard units. */
  bandwidth: number;
  /** An earlier event's weight falls by e in this time, in the data's units. */
  memory: number;
  backgroundShare: number;
}

/** The background is one heavy-tailed kernel with the spread of the training events. */
const BACKGROUND_TAIL = 3;
const BACKGROUND_WIDTH = 2;

export function backgroundDensity(point: number[]): number {
  const { length } = point;
  const square =
    squaredDistance(
      point,
      point.map(() => 0),
    ) /
    BACKGROUND_WIDTH ** 2;
  return (
    Math.exp(logKernelConstant(BACKGROUND_TAIL, length) - (BACKGROUND_TAIL + length / 2) * Math.log1p(square)) /
    BACKGROUND_WIDTH ** length
  );
}

/** A Poisson process in time, whose next position is a kernel density of the latest ones, weighted by their age. */
export class KdeState implements ClusterState {
  private readonly rate: number;

  constructor(
    private readonly values: KdeValues,
    private readonly now = 0,
    private readonly earlier: { time: number; point: number[] }[] = [],
  ) {
    this.rate = values.rates.reduce((total, rate) => total + rate);
  }

  intensity(_: number, out: Float64Array, offset: number): void {
    out.set(this.values.rates, offset);
  }

  compensator(wait: number): number {
    return this.rate * wait;
  }

  sampleWait(random: Random): number {
    return random.exponential() / this.rate;
  }

  after(wait: number, _: number, details?: EventDetails): KdeState {
    const { values, earlier } = this;
    const time = this.now + wait;
    const point = values.frame.standardPoint(details?.position);
    return new KdeState(
      values,
      time,
      point ? [...earlier.slice(Math.max(0, earlier.length + 1 - values.window)), { time, point }] : earlier,
    );
  }

  logDensity(_: number, point: number[]): number {
    const { bandwidth } = this.values;
    const weights = this.weights();
    const logScale = point.length * (LOG_SQRT_TWO_PI + Math.log(bandwidth));
    let density = weights[0] * backgroundDensity(point);
    for (const [index, event] of this.earlier.entries()) {
      density +=
        weights[index + 1] * Math.exp(-squaredDistance(point, event.point) / (2 * bandwidth * bandwidth) - logScale);
    }
    return Math.log(density);
  }

  mean(): number[] {
    const centre = new Array<number>(this.values.frame.dimensions).fill(0);
    return weightedMean((index) => this.earlier[index - 1]?.point ?? centre, this.weights());
  }

  draw(_: number, random: Random): number[] {
    const event = this.earlier[random.categorical(this.weights()) - 1];
    if (event) return event.point.map((value) => value + this.values.bandwidth * random.normal());
    return drawFromKernel(BACKGROUND_TAIL, this.values.frame.dimensions, random).map(
      (value) => BACKGROUND_WIDTH * value,
    );
  }

  /** The background's share, then each earlier event's. Waiting ages them all alike, so the wait changes nothing. */
  private weights(): Float64Array {
    const { earlier } = this;
    const { memory, backgroundShare } = this.values;
    const weights = new Float64Array(earlier.length + 1);
    let total = 0;
    for (let index = 0; index < earlier.length; index++) {
      weights[index + 1] = Math.exp((earlier[index].time - earlier[earlier.length - 1].time) / memory);
      total += weights[index + 1];
    }
    return weights.map((weight, index) =>
      index > 0 ? ((1 - backgroundShare) * weight) / total : total > 0 ? backgroundShare : 1,
    );
  }
}
