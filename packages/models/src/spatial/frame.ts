import { InputError } from "@aftershock/base";
import type { EventLog, Space } from "@aftershock/events";
import { mean, standardDeviation } from "@aftershock/numerics";
import { emptiestMeridian, knownPositions, RADIANS, wrapLongitude } from "@aftershock/process";

/** Positions as one column per dimension. */
export type Columns = Float64Array[];

/**
 * The narrowest that any kernel may be, in standard units. Addresses and rounded coordinates repeat exactly, and would
 * otherwise have an unbounded likelihood.
 */
export const NARROWEST_KERNEL = 3e-4;

/**
 * The standard coordinates that models work in: centred on the training events, which have a spread of about 1. Circles
 * on the ground stay circles, and the globe is cut where the events are not, so the date line divides nothing.
 */
export class Frame {
  readonly dimensions: number;
  /** Subtracted from a log-density in standard coordinates, it gives that in the data's units. */
  readonly logVolume: number;
  /** The size of a standard unit along each axis. */
  readonly scales: Float64Array;
  private readonly centres: Float64Array;
  private readonly isGeographic: boolean;
  /** Where the globe is cut, and where the data's own longitudes begin: −180 or 0. */
  private readonly cutMeridian: number;
  private readonly west: number;

  /** How many numbers describe a frame. */
  static size({ dimensions }: Space): number {
    return 2 + 2 * dimensions;
  }

  /** The numbers that the constructor takes. */
  static measure(train: EventLog): Float64Array {
    const columns = knownPositions(train);
    const isGeographic = train.space?.kind === "geographic";
    const cutMeridian = isGeographic ? emptiestMeridian(columns[0]) : 0;
    const west = columns[0].some((longitude) => longitude > 180) ? 0 : -180;
    if (isGeographic) columns[0] = columns[0].map((longitude) => wrapLongitude(longitude, cutMeridian));
    const centres = columns.map((column) => mean(column));
    const spreads = columns.map((column) => standardDeviation(column));
    if (!isGeographic) {
      const scale = Math.hypot(...spreads) / Math.sqrt(spreads.length) || 1;
      return Float64Array.of(cutMeridian, west, ...centres, ...spreads.map(() => scale));
    }
    const longitudeScale = Math.max(0.1, Math.cos(centres[1] * RADIANS));
    const scale = Math.hypot(spreads[0] * longitudeScale, spreads[1]) / Math.SQRT2 || 1;
    const depths = spreads.slice(2).map((spread) => spread || 1);
    return Float64Array.of(cutMeridian, west, ...centres, scale / longitudeScale, scale, ...depths);
  }

  constructor(space: Space, numbers: Float64Array) {
    this.dimensions = space.dimensions;
    this.isGeographic = space.kind === "geographic";
    [this.cutMeridian, this.west] = numbers;
    this.centres = numbers.subarray(2, 2 + space.dimensions);
    this.scales = numbers.subarray(2 + space.dimensions);
    this.logVolume = this.scales.reduce((total, scale) => total + Math.log(scale), 0);
    if (numbers.length !== Frame.size(space) || !Number.isFinite(this.logVolume)) {
      throw new InputError("The model file is damaged: its coordinates have no scale. Fit the model again.");
    }
  }

  /** A position that lacks any coordinate comes out with NaN in all of them. */
  standardise(positions: Columns): Columns {
    const standard = positions.map((column, axis) => column.map((value) => this.standardValue(value, axis)));
    for (let event = 0; event < standard[0].length; event++) {
      if (standard.some((column) => Number.isNaN(column[event])))
        for (const column of standard) column[event] = Number.NaN;
    }
    return standard;
  }

  /** One position, or undefined if it is missing. */
  standardPoint(position: number[] | undefined): number[] | undefined {
    const point = position?.map((value, axis) => this.standardValue(value, axis));
    return point?.some(Number.isNaN) ? undefined : point;
  }

  /** Back to the data's units. What falls beyond a pole is put at the pole. */
  restore(standard: ArrayLike<number>[]): Columns {
    return standard.map((column, axis) =>
      Float64Array.from(column, (value) => {
        const own = this.centres[axis] + this.scales[axis] * value;
        if (!this.isGeographic || axis > 1) return own;
        return axis === 0 ? wrapLongitude(own, this.west) : Math.max(-90, Math.min(90, own));
      }),
    );
  }

  private standardValue(value: number, axis: number): number {
    const unwrapped = this.isGeographic && axis === 0 ? wrapLongitude(value, this.cutMeridian) : value;
    return (unwrapped - this.centres[axis]) / this.scales[axis];
  }
}

/** Turns points, each a list of coordinates, into columns. */
export function toColumns(points: ArrayLike<number>[], dimensions: number): Columns {
  return Array.from({ length: dimensions }, (_, axis) => Float64Array.from(points, (point) => point[axis]));
}
