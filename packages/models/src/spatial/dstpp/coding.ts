import type { Space } from "@aftershock/events";
import type { Scaling } from "@aftershock/process";
import { SHORTEST_WAIT } from "../../neural/batching/steps";
import { LONGEST_WAIT } from "../../neural/heads/query-slices";
import type { NetworkContext } from "../../neural/network";
import { type Columns, Frame } from "../frame";
import { fromTraining, spaceOf } from "../needs";
import { squaredDistances } from "../sites";

const CODE_DIMENSIONS = 3;

/**
 * Events as the points that are diffused: the standardised logarithm of the wait, so that waits stay positive, and then
 * the standard position or the code of the place. Points are rows of `size` numbers.
 */
export class Coding {
  readonly size: number;
  /** Of coordinates. */
  readonly frame?: Frame;
  /** Of discrete places, each [places]. */
  readonly codes?: Columns;
  private readonly scaling: Scaling;

  constructor({ spec, parameters, train }: NetworkContext) {
    const space: Space = spaceOf(spec);
    this.scaling = spec.scaling;
    if (space.kind === "places") this.codes = spreadOverSphere(space.places.length);
    else this.frame = new Frame(space, parameters.fixed("frame", fromTraining(train, Frame.measure)));
    this.size = 1 + (this.codes ? CODE_DIMENSIONS : space.dimensions);
  }

  /** Waits are in mean gaps. */
  encodeWait(wait: number): number {
    const { logGapMean, logGapDeviation } = this.scaling;
    return (Math.log(Math.max(SHORTEST_WAIT, Math.min(wait, LONGEST_WAIT))) - logGapMean) / logGapDeviation;
  }

  logWait(value: number): number {
    const logWait = this.scaling.logGapMean + this.scaling.logGapDeviation * value;
    return Math.max(Math.log(SHORTEST_WAIT), Math.min(logWait, Math.log(LONGEST_WAIT)));
  }

  /** Subtracted from the log-density of a point, it gives that of the wait and the position. */
  logJacobian(wait: number): number {
    return this.logWait(this.encodeWait(wait)) + Math.log(this.scaling.logGapDeviation) + (this.frame?.logVolume ?? 0);
  }

  /** NaN where a position is missing. */
  encodePositions(positions: Columns): Columns {
    return (
      this.frame?.standardise(positions) ??
      (this.codes ?? []).map((axis) => positions[0].map((place) => axis[place] ?? Number.NaN))
    );
  }

  encode(waits: Float64Array, positions: Columns): Float32Array {
    const points = new Float32Array(waits.length * this.size);
    for (const [axis, column] of [
      waits.map((wait) => this.encodeWait(wait)),
      ...this.encodePositions(positions),
    ].entries()) {
      for (let event = 0; event < column.length; event++) points[event * this.size + axis] = column[event];
    }
    return points;
  }

  /** Discrete places are found by rounding to the nearest code. */
  decode(points: Float32Array): { waits: Float64Array; positions: Columns } {
    const [times, ...axes] = this.columnsOf(points);
    const waits = times.map((value) => Math.exp(this.logWait(value)));
    if (!this.codes) return { waits, positions: this.frame?.restore(axes) ?? axes };
    const { codes } = this;
    const squares = new Float64Array(codes[0].length);
    const places = times.map((_, event) => {
      squaredDistances(
        codes,
        axes.map((axis) => axis[event]),
        squares,
      );
      return Math.max(0, squares.indexOf(Math.min(...squares)));
    });
    return { waits, positions: [places] };
  }

  columnsOf(points: Float32Array): Columns {
    return Array.from({ length: this.size }, (_, axis) => {
      const column = new Float64Array(points.length / this.size);
      for (let event = 0; event < column.length; event++) column[event] = points[event * this.size + axis];
      return column;
    });
  }
}

/** A Fibonacci lattice: evenly spaced, so that rounding errs least, and of variance 1 along each axis. */
function spreadOverSphere(count: number): Columns {
  const heights = Float64Array.from({ length: count }, (_, index) => 1 - (2 * index + 1) / count);
  const around = (wave: (angle: number) => number): Float64Array =>
    heights.map((height, index) => Math.sqrt(1 - height * height) * wave(index * Math.PI * (3 - Math.sqrt(5))));
  return [heights, around(Math.cos), around(Math.sin)].map((axis) =>
    axis.map((value) => value * Math.sqrt(CODE_DIMENSIONS)),
  );
}
