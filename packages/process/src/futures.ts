import type { Random } from "@aftershock/base";

export interface FutureRequest {
  horizon: number;
  /** The future stops at this many events. */
  mostEvents: number;
  /** With the same stream, a longer horizon gives the same events and then more. */
  random: Random;
  /** The stream for positions, if they are wanted. */
  placing?: Random;
}

/** One simulated future, in time order. `waits` all count from the forecast's origin. */
export interface Future {
  waits: Float64Array;
  marks: Int32Array;
  positions?: Float64Array[];
  magnitudes?: Float64Array;
  isCapped: boolean;
}

/** The futures of one history, each drawn whole. */
export interface Futures {
  draw(request: FutureRequest): Future;
  /** What was learned from the latest events, in sentences. */
  notes: string[];
}
