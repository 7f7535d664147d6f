import { NARROWEST_KERNEL } from "../frame";

/**
 * The parameters of ETAS, with times in mean gaps and positions and magnitudes in standard units. An event of
 * magnitude m adds K/c · e^(αm) · (1 + age/c)^−p · e^(−age/τ) to the rate, spread by a power-law kernel of width
 * D · e^(γm). `floor` is the share of the background that is uniform over the region.
 */
export const PARAMETER = {
  logRate: 0,
  logK: 1,
  alpha: 2,
  logC: 3,
  p: 4,
  logD: 5,
  gamma: 6,
  logTail: 7,
  logTau: 8,
  floor: 9,
} as const;
export const PARAMETER_COUNT = 10;

export interface SearchSpace {
  start: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** How far each may move before the parents are drawn again. */
  reach: Float64Array;
}

interface Knowable {
  /** Of the longest sequence, in mean gaps. */
  span: number;
  hasMagnitudes: boolean;
  hasFloor: boolean;
}

/** No taper is longer than this many times the longest sequence, beyond which the data cannot tell it from none. */
const LONGEST_TAPER = 100;

/** Parameters that the data cannot tell are held at 0. */
export function searchSpace({ span, hasMagnitudes, hasFloor }: Knowable): SearchSpace {
  const { log } = Math;
  const held = { start: 0, lower: 0, upper: 0, reach: 0 };
  const ranges: Record<keyof typeof PARAMETER, typeof held> = {
    logRate: { start: log(0.3), lower: -12, upper: 5, reach: 3 },
    logK: { start: log(0.05), lower: -25, upper: 5, reach: 4 },
    alpha: hasMagnitudes ? { start: 0.4, lower: 0, upper: 2, reach: 0.4 } : held,
    logC: { start: log(0.01), lower: -20, upper: 6, reach: 3 },
    p: { start: 1.05, lower: 0.2, upper: 10, reach: 1 },
    logD: { start: log(0.01), lower: log(NARROWEST_KERNEL), upper: 2, reach: 2 },
    gamma: hasMagnitudes ? { start: 0.2, lower: 0, upper: 1, reach: 0.3 } : held,
    logTail: { start: log(0.6), lower: log(0.25), upper: log(50), reach: 1 },
    logTau: { start: log(span), lower: log(Math.min(span, 0.1)), upper: log(LONGEST_TAPER * span), reach: 3 },
    floor: hasFloor ? { start: 0.2, lower: 0.02, upper: 0.98, reach: 1 } : held,
  };
  const column = (name: keyof typeof held): Float64Array =>
    Float64Array.from(Object.values(ranges), (range) => range[name]);
  return { start: column("start"), lower: column("lower"), upper: column("upper"), reach: column("reach") };
}
