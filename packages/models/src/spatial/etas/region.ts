import { InputError, type Random } from "@aftershock/base";
import type { Columns } from "../frame";
import { type Corner, outlineOf, turn } from "./outline";

/** The region is inferred from the training events, so an event beyond it is unlikely but not impossible. */
const CHANCE_OUTSIDE = 0.05;
/** Gauss's rule of three points on [0, 1]. */
const GAUSS_PLACES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
const WIDEST_PANEL = 1.2;

/** What the catalogue records of one power-law kernel. */
export interface Recorded {
  share: number;
  /** The derivatives of the share's logarithm in those of the width and the tail. */
  widthSlope: number;
  tailSlope: number;
  mean: number[];
}

interface Side {
  from: Corner;
  to: Corner;
  length: number;
}

/** The part of the plane of the first two coordinates that a catalogue covers. With no corners it is all of space. */
export class Region {
  readonly corners: Corner[];
  readonly area: number;
  readonly centre: number[];
  private readonly sides: Side[];
  /** The areas of the triangles that fan out from the first corner to each side. */
  private readonly triangles: Float64Array;

  /** The numbers that the constructor takes: the corners, in standard coordinates. */
  static measure(positions: Columns): Float64Array {
    return Float64Array.from(positions.length < 2 ? [] : outlineOf(positions).flat());
  }

  constructor(numbers: Float64Array) {
    const count = Math.ceil(numbers.length / 2);
    const corners = Array.from(
      { length: count },
      (_, corner): Corner => [numbers[2 * corner], numbers[2 * corner + 1]],
    );
    this.corners = corners;
    this.sides = corners.map((from, corner) => {
      const to = corners[(corner + 1) % count];
      return { from, to, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
    });
    this.triangles = Float64Array.from(this.sides, ({ from, to }) => Math.max(0, turn(from, to, corners[0]) / 2));
    this.area = count === 0 ? Infinity : this.triangles.reduce((total, area) => total + area);
    this.centre = [0, 1].map((axis) =>
      this.sides.reduce((total, { from, to }, side) => {
        return total + ((this.triangles[side] / this.area) * (corners[0][axis] + from[axis] + to[axis])) / 3;
      }, 0),
    );
    if (!(this.area > 0) || this.sides.some(({ length }) => !(length > 0))) {
      throw new InputError("The model file is damaged: its region is not a polygon. Fit the model again.");
    }
  }

  contains(point: number[]): boolean {
    return this.sides.every(({ from, to }) => turn(from, to, point) >= 0);
  }

  /** That an event at this point is in the catalogue. One that is not triggers nothing. */
  chanceOfRecord(point: number[]): number {
    return this.contains(point) ? 1 : CHANCE_OUTSIDE;
  }

  /** Draws until the catalogue records one. */
  drawRecorded(draw: () => number[], random: Random): number[] {
    for (;;) {
      const point = draw();
      if (this.contains(point) || random.uniform() < CHANCE_OUTSIDE) return point;
    }
  }

  drawUniformly(random: Random): number[] {
    const { from, to } = this.sides[random.categorical(this.triangles)];
    const out = Math.sqrt(random.uniform());
    const along = random.uniform();
    return this.corners[0].map((apex, axis) => apex + out * (from[axis] + along * (to[axis] - from[axis]) - apex));
  }

  /**
   * The kernel's mass beyond a distance r is (1 + r²/width²)^−tail, so its mass and mean within a polygon are integrals
   * along the sides. They are smooth in the inverse hyperbolic sine of the distance along a side.
   */
  recordedShare(centre: number[], width: number, tail: number): Recorded {
    if (this.sides.length === 0) return { share: 1, widthSlope: 0, tailSlope: 0, mean: centre };
    let inside = 0;
    let widthSlope = 0;
    let tailSlope = 0;
    const moment = [0, 0];
    for (const { from, to, length } of this.sides) {
      const east = (to[0] - from[0]) / length;
      const north = (to[1] - from[1]) / length;
      const height = east * (centre[1] - from[1]) - north * (centre[0] - from[0]);
      const start = east * (from[0] - centre[0]) + north * (from[1] - centre[1]);
      const scale = Math.sqrt(height * height + width * width);
      const first = Math.asinh(start / scale);
      const range = Math.asinh((start + length) / scale) - first;
      const panels = Math.ceil(range / WIDEST_PANEL);
      let pull = 0;
      for (let node = 0; node < 3 * panels; node++) {
        const growth = Math.exp(first + ((Math.floor(node / 3) + GAUSS_PLACES[node % 3]) * range) / panels);
        const along = (scale * (growth - 1 / growth)) / 2;
        const step = (GAUSS_WEIGHTS[node % 3] * range * scale * (growth + 1 / growth)) / (4 * Math.PI * panels);
        const square = height * height + along * along;
        const angle = square > 0 ? (step * height) / square : 0;
        const logBeyond = -tail * Math.log(1 + square / (width * width));
        const beyond = Math.exp(logBeyond);
        inside += angle * (1 - beyond);
        widthSlope -= (angle * beyond * 2 * tail * square) / (square + width * width);
        tailSlope -= angle * beyond * logBeyond;
        pull += step * beyond;
      }
      moment[0] -= north * pull;
      moment[1] += east * pull;
    }
    const share = CHANCE_OUTSIDE + (1 - CHANCE_OUTSIDE) * Math.min(1, Math.max(0, inside));
    const factor = (1 - CHANCE_OUTSIDE) / share;
    const mean = centre.map((value, axis) => value + factor * (moment[axis] ?? 0));
    return { share, widthSlope: factor * widthSlope, tailSlope: factor * tailSlope, mean };
  }
}
