import type { Random } from "@aftershock/base";
import { sum } from "@aftershock/numerics";
import type { EventDetails } from "../../../classical/state-process";
import { type ClusterState, squaredDistance, weightedMean } from "../../cluster-process";
import { drawFromKernel, logKernelConstant } from "../../power-law-kernel";
import type { SmoothedMap } from "../../smoothed-map";
import type { Triggering, Units } from "../values";

/** The model that release 0.1.0 fitted: no taper and no region, and at most `window` earlier events can trigger. */
export interface WindowedValues extends Units, Omit<Triggering, "tau"> {
  background: SmoothedMap;
  window: number;
}

interface Parent {
  time: number;
  /** A rough productivity, by which the cut-off ranks parents. */
  strength: number;
  productivity: number;
  width: number;
  /** The offspring of an event with no position fall as the background does. */
  point?: number[];
}

/** The earlier events that can still trigger others. */
export class WindowedState implements ClusterState {
  constructor(
    private readonly values: WindowedValues,
    private readonly now = 0,
    private readonly parents: Parent[] = [],
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { shares } = this.values;
    const total = this.totalRate(wait);
    for (let mark = 0; mark < shares.length; mark++) out[offset + mark] = shares[mark] * total;
  }

  compensator(wait: number): number {
    const { rate, c, p } = this.values;
    let total = rate * wait;
    for (const { time, productivity } of wait > 0 ? this.parents : []) {
      const age = c + (this.now - time);
      total += productivity * Math.exp((1 - p) * Math.log(age / c)) * omoriIntegral(Math.log1p(wait / age), p);
    }
    return total;
  }

  /** By thinning: the rate only falls while nothing happens, so its present value bounds it. */
  sampleWait(random: Random): number {
    for (let wait = 0, bound = this.totalRate(0); ; ) {
      wait += random.exponential() / bound;
      const rate = this.totalRate(wait);
      if (!(random.uniform() * bound > rate)) return wait;
      bound = rate;
    }
  }

  after(wait: number, _: number, details?: EventDetails): WindowedState {
    const { values } = this;
    const time = this.now + wait;
    const magnitude = values.magnitudes.standardise(details?.magnitude);
    const parents = this.parents.slice();
    if (parents.length === values.window) parents.splice(weakest(parents, time), 1);
    parents.push({
      time,
      strength: Math.exp(0.8 * magnitude),
      productivity: values.productivity * Math.exp(values.alpha * magnitude),
      width: values.width * Math.exp(values.gamma * magnitude),
      point: values.frame.standardPoint(details?.position),
    });
    return new WindowedState(values, time, parents);
  }

  logDensity(wait: number, point: number[]): number {
    const { background, tail } = this.values;
    const rates = this.rates(wait);
    const constant = logKernelConstant(tail, point.length);
    const power = tail + point.length / 2;
    let unplaced = rates[0];
    let placed = 0;
    for (const [index, { point: centre, width }] of this.parents.entries()) {
      if (!centre) unplaced += rates[index + 1];
      else {
        const logKernel =
          constant - point.length * Math.log(width) - power * Math.log1p(squaredDistance(point, centre) / width ** 2);
        placed += rates[index + 1] * Math.exp(logKernel);
      }
    }
    return Math.log((placed + unplaced * background.density(point)) / sum(rates));
  }

  mean(wait: number): number[] {
    return weightedMean(
      (index) => (index > 0 && this.parents[index - 1].point) || this.values.background.mean,
      this.rates(wait),
    );
  }

  draw(wait: number, random: Random): number[] {
    const { point, width } = this.parents[random.categorical(this.rates(wait)) - 1] ?? {};
    if (!point) return this.values.background.draw(random);
    return drawFromKernel(this.values.tail, point.length, random).map((offset, axis) => point[axis] + width * offset);
  }

  private rateOf({ time, productivity }: Parent, wait: number): number {
    const { c, p } = this.values;
    return (productivity / c) * Math.exp(-p * Math.log(1 + (this.now - time + wait) / c));
  }

  private totalRate(wait: number): number {
    let total = this.values.rate;
    for (const parent of this.parents) total += this.rateOf(parent, wait);
    return total;
  }

  /** The background's, then each parent's. */
  private rates(wait: number): Float64Array {
    const rates = new Float64Array(this.parents.length + 1).fill(this.values.rate);
    for (let index = 1; index < rates.length; index++) rates[index] = this.rateOf(this.parents[index - 1], wait);
    return rates;
  }
}

/**
 * The cut-off: when there are too many parents, this is the one to forget, the least productive for its age. So a main
 * shock outlasts thousands of its own aftershocks, and with no magnitudes the oldest goes first.
 */
function weakest(parents: Parent[], now: number): number {
  let least = -1;
  let found = 0;
  for (let index = 0; index < parents.length; index++) {
    const staleness = (now - parents[index].time) / parents[index].strength;
    if (staleness <= least) continue;
    least = staleness;
    found = index;
  }
  return found;
}

/** The integral of (1 + s)^−p over s from 0 to e^span − 1. It is smooth through p = 1. */
function omoriIntegral(span: number, p: number): number {
  const exponent = (1 - p) * span;
  return Math.abs(exponent) < 1e-9 ? span : Math.expm1(exponent) / (1 - p);
}
