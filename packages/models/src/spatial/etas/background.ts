import type { Random } from "@aftershock/events";
import { mean } from "../../numerics/statistics";
import type { Columns } from "../frame";
import { drawFromKernel, logKernelConstant } from "../power-law-kernel";
import { chooseSites, squaredDistances } from "../sites";

/** Each kernel is as wide as the distance to this nearest neighbour. */
const NEIGHBOUR = 5;
/** Tail and half the dimensions sum to this, so that a kernel takes no power function. */
const EXPONENT = 3;
/** One broad kernel about the centre covers the places where no training event fell. */
const [BROAD_SHARE, BROAD_WIDTH] = [0.02, 3];

/** Where events fall that nothing triggered: a kernel density of training events, with bandwidths that adapt. */
export class SmoothedBackground {
  readonly mean: number[];
  private readonly centres: Columns;
  private readonly widths: Float64Array;
  private readonly precisions: Float64Array;
  private readonly heights: Float64Array;
  private readonly squares: Float64Array;
  private readonly tail: number;
  private readonly constant: number;

  /** The numbers that the constructor takes: kernels on at most `count` positions, drawn in proportion to `weights`. */
  static measure(positions: Columns, count: number, weights: Float64Array | undefined, random: Random): Float64Array {
    const { centres, widths } = chooseSites(positions, { count, neighbour: NEIGHBOUR, weights }, random);
    return Float64Array.from([...centres, widths].flatMap((column) => [...column]));
  }

  constructor(numbers: Float64Array, dimensions: number) {
    const count = numbers.length / (dimensions + 1);
    const column = (index: number): Float64Array => numbers.subarray(index * count, (index + 1) * count);
    this.centres = Array.from({ length: dimensions }, (_, axis) => column(axis));
    this.widths = column(dimensions);
    this.tail = EXPONENT - dimensions / 2;
    this.constant = Math.exp(logKernelConstant(this.tail, dimensions));
    this.precisions = this.widths.map((width) => width ** -2);
    this.heights = this.widths.map((width) => width ** -dimensions);
    this.squares = new Float64Array(count);
    this.mean = this.centres.map((axis) => (1 - BROAD_SHARE) * mean(axis));
  }

  /** With `leaveOut`, a kernel on the very point does not count, as it must not for the events that it was made of. */
  density(point: number[], leaveOut = false): number {
    const { squares, precisions, heights } = this;
    squaredDistances(this.centres, point, squares);
    let total = 0;
    for (let kernel = 0; kernel < squares.length; kernel++) {
      if (leaveOut && squares[kernel] === 0) continue;
      const base = 1 + squares[kernel] * precisions[kernel];
      total += heights[kernel] / (base * base * base);
    }
    const broad = (1 + (Math.hypot(...point) / BROAD_WIDTH) ** 2) ** -EXPONENT / BROAD_WIDTH ** point.length;
    return this.constant * (((1 - BROAD_SHARE) * total) / squares.length + BROAD_SHARE * broad);
  }

  draw(random: Random): number[] {
    const offsets = drawFromKernel(this.tail, this.centres.length, random);
    if (random.uniform() < BROAD_SHARE) return offsets.map((offset) => BROAD_WIDTH * offset);
    const kernel = random.integer(this.widths.length);
    return offsets.map((offset, axis) => this.centres[axis][kernel] + this.widths[kernel] * offset);
  }
}
