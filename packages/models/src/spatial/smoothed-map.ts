import { InputError, type Random } from "@aftershock/base";
import { countAtMost, dot, sum } from "@aftershock/numerics";
import type { z } from "zod";
import { wholeNumber } from "../neural/options";
import type { Columns } from "./frame";
import { drawFromKernel, logKernelConstant } from "./power-law-kernel";
import { chooseSites } from "./sites";

export const mapKernelsOption: z.ZodDefault<z.ZodInt> = wholeNumber(
  1,
  100_000,
  8000,
  "The most training events that the background map is smoothed from.",
);

const NEIGHBOUR = 5;
/**
 * A kernel's exponent, tail + dimensions / 2. It is a whole number, so that a kernel needs no call of the power
 * function.
 */
const EXPONENT = 3;
/** One broad kernel about the centre covers the places where no training event fell. */
const BROAD_SHARE = 0.02;
const BROAD_WIDTH = 3;

/** A weighted kernel density of training events, with bandwidths that adapt to how closely they lie. */
export class SmoothedMap {
  readonly mean: number[];
  readonly centres: Columns;
  private readonly widths: Float64Array;
  private readonly precisions: Float64Array;
  private readonly heights: Float64Array;
  private readonly runningShares: Float64Array;
  /** The coordinates of the axes that space lacks. */
  private readonly zeros: Float64Array;
  private readonly tail: number;
  private readonly constant: number;

  /** The numbers that the constructor takes: kernels on at most `count` of the positions. */
  static measure(positions: Columns, count: number, weights: Float64Array | undefined, random: Random): Float64Array {
    const sites = chooseSites(positions, { count, neighbour: NEIGHBOUR, weights }, random);
    return Float64Array.from([...sites.centres, sites.widths, sites.weights].flatMap((column) => [...column]));
  }

  constructor(numbers: Float64Array, dimensions: number) {
    const count = numbers.length / (dimensions + 2);
    if (!Number.isInteger(count) || count === 0 || numbers.subarray(dimensions * count).some((value) => !(value > 0))) {
      throw new InputError("The model file is damaged: its background is not a density. Fit the model again.");
    }
    const column = (index: number): Float64Array => numbers.subarray(index * count, (index + 1) * count);
    const total = sum(column(dimensions + 1));
    const shares = column(dimensions + 1).map((weight) => ((1 - BROAD_SHARE) * weight) / total);
    this.centres = Array.from({ length: dimensions }, (_, axis) => column(axis));
    this.widths = column(dimensions);
    this.tail = EXPONENT - dimensions / 2;
    this.constant = Math.exp(logKernelConstant(this.tail, dimensions));
    this.precisions = this.widths.map((width) => width ** -2);
    this.heights = this.widths.map((width, kernel) => shares[kernel] * width ** -dimensions);
    this.zeros = new Float64Array(count);
    this.mean = this.centres.map((axis) => dot(shares, axis));
    this.runningShares = shares;
    for (let kernel = 1; kernel < count; kernel++) shares[kernel] += shares[kernel - 1];
  }

  /**
   * The kernels in `skipped` are left out, and so is one centred exactly on the point. That changes no integral, and
   * keeps an event from being scored by its own kernel, also where held-out data repeat training events.
   */
  density(point: number[], skipped?: Iterable<number>): number {
    const { precisions } = this;
    const heights = skipped ? this.heights.slice() : this.heights;
    for (const kernel of skipped ?? []) heights[kernel] = 0;
    const [xs, ys = this.zeros, zs = this.zeros] = this.centres;
    const [x, y = 0, z = 0] = point;
    let total = 0;
    for (let kernel = 0; kernel < heights.length; kernel++) {
      const east = xs[kernel] - x;
      const north = ys[kernel] - y;
      const down = zs[kernel] - z;
      const square = east * east + north * north + down * down;
      const base = 1 + square * precisions[kernel];
      if (square !== 0) total += heights[kernel] / (base * base * base);
    }
    const broad = (1 + (Math.hypot(...point) / BROAD_WIDTH) ** 2) ** -EXPONENT / BROAD_WIDTH ** point.length;
    return this.constant * (total + BROAD_SHARE * broad);
  }

  /** The power-law kernels that it is the sum of. */
  *kernels(): Generator<{ centre: number[]; width: number; tail: number; share: number }> {
    const { centres, widths, runningShares, tail } = this;
    for (const [kernel, width] of widths.entries()) {
      const share = runningShares[kernel] - (runningShares[kernel - 1] ?? 0);
      yield { centre: centres.map((axis) => axis[kernel]), width, tail, share };
    }
    yield { centre: centres.map(() => 0), width: BROAD_WIDTH, tail, share: BROAD_SHARE };
  }

  draw(random: Random): number[] {
    const offsets = drawFromKernel(this.tail, this.centres.length, random);
    const kernel = countAtMost(this.runningShares, random.uniform());
    if (kernel === this.widths.length) return offsets.map((offset) => BROAD_WIDTH * offset);
    return offsets.map((offset, axis) => this.centres[axis][kernel] + this.widths[kernel] * offset);
  }
}
