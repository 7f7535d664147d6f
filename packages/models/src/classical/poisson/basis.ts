import type { LocalShift } from "@aftershock/events";

export const BASIS_NAMES = ["constant", "sine", "fourier", "spline"] as const;
export type BasisName = (typeof BASIS_NAMES)[number];

/** Functions of time in which a log-intensity is linear. */
export interface Basis {
  size: number;
  /** The functions repeat with the period `length`, or else are constant outside [start, start + length]. */
  isPeriodic: boolean;
  start: number;
  length: number;
  /** Where set, the functions are of local time: `read` takes `localTime(basis, time)`. */
  shift?: LocalShift;
  /** Writes each function's derivative of this order (0 to 2) at `time` to `out`. */
  read(time: number, order: number, out: Float64Array): void;
}

export function localTime({ shift }: Basis, time: number): number {
  return shift ? shift.local(time) : time;
}

/** sin(2πt/period), then its cosine, then the same pair at each multiple of the frequency: `size` functions in all. */
export function waveBasis(size: number, period: number, shift?: LocalShift): Basis {
  return {
    size,
    shift,
    isPeriodic: true,
    start: 0,
    length: period,
    read: (time, order, out) => {
      for (let index = 0; index < size; index++) {
        const frequency = (2 * Math.PI * ((index >> 1) + 1)) / period;
        out[index] = frequency ** order * Math.sin(frequency * (time % period) + (((index & 1) + order) * Math.PI) / 2);
      }
    },
  };
}

/** Cubic B-splines on `pieces` equal pieces of [start, end]. */
export function splineBasis(pieces: number, start: number, end: number): Basis {
  const spacing = (end - start) / pieces;
  return {
    size: pieces + 3,
    isPeriodic: false,
    start,
    length: end - start,
    read: (time, order, out) => {
      out.fill(0);
      if (order > 0 && (time < start || time > end)) return;
      const position = Math.min(Math.max((time - start) / spacing, 0), pieces);
      const piece = Math.min(Math.floor(position), pieces - 1);
      const x = position - piece;
      const forward = spacing ** -order;
      const backward = (-spacing) ** -order;
      out[piece] = backward * outerSpline(1 - x, order);
      out[piece + 1] = forward * innerSpline(x, order);
      out[piece + 2] = backward * innerSpline(1 - x, order);
      out[piece + 3] = forward * outerSpline(x, order);
    },
  };
}

function outerSpline(x: number, order: number): number {
  return order === 0 ? (x * x * x) / 6 : order === 1 ? (x * x) / 2 : x;
}

function innerSpline(x: number, order: number): number {
  return order === 0 ? 2 / 3 + x * x * (x / 2 - 1) : order === 1 ? x * (1.5 * x - 2) : 3 * x - 2;
}
