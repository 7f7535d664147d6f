import type { EventSequence } from "@aftershock/events";
import type { PointProcess } from "@aftershock/process";

/** A fitted Hyper Hawkes process, with its linear recurrence open to view. */
export interface HyperHawkesProcess extends PointProcess {
  /** The dynamics after each event of a sequence, at a cost linear in its length. */
  transitions(sequence: EventSequence): Transitions;
}

export function isHyperHawkes(process: PointProcess): process is HyperHawkesProcess {
  return "transitions" in process;
}

/** A complex vector is `size` real parts and then `size` imaginary ones. Time is in mean gaps. */
export interface TransitionArrays {
  size: number;
  /** Layers of rotations in each eigenbasis. */
  layers: number;
  /** In the data's units. */
  meanGap: number;
  /** The diagonal of D after each event: [events, 2·size]. */
  rates: Float32Array;
  /** The angles and phases of V* after each event: [events, layers·size]. */
  angles: Float32Array;
  /** The network's own V*·x just after each event's impulse, which is the sum of all particles: [events, 2·size]. */
  modes: Float32Array;
  /** [marks, 2·size] */
  impulses: Float64Array;
  /** [marks, 2·size] */
  readOut: Float64Array;
  /** [marks] */
  bias: Float64Array;
}

/**
 * The recurrence of one sequence in float64. The state is 0 until the first event; event i adds `impulse(mark)`;
 * until the next it moves by V_i·exp(D_i·t)·V_i*; and mark k's intensity is softplus(bias_k + readOut_k·x) / meanGap.
 * The methods change in place any number of vectors laid end to end, which is far cheaper than one at a time.
 */
export class Transitions {
  constructor(readonly arrays: TransitionArrays) {}

  impulse(mark: number): Float64Array {
    const width = 2 * this.arrays.size;
    return this.arrays.impulses.slice(mark * width, (mark + 1) * width);
  }

  /** x ← V·exp(D·wait)·V*·x, with the dynamics after `event`, and the wait in the data's units. */
  advance(event: number, wait: number, vectors: Float64Array): void {
    this.enter(event, vectors);
    this.decay(event, wait, vectors);
    this.leave(event, vectors);
  }

  /** x ← V*·x. As V is unitary, this also takes the rows of `readOut` to those that read the modes directly. */
  enter(event: number, vectors: Float64Array): void {
    for (let layer = 0; layer < this.arrays.layers; layer++) {
      if (layer > 0) this.roll(vectors, 1);
      this.turn(event, layer, vectors, 1);
    }
  }

  /** y ← V·y */
  leave(event: number, vectors: Float64Array): void {
    for (let layer = this.arrays.layers - 1; layer >= 0; layer--) {
      this.turn(event, layer, vectors, -1);
      if (layer > 0) this.roll(vectors, -1);
    }
  }

  /** y ← exp(D·wait)·y, in the eigenbasis. */
  decay(event: number, wait: number, vectors: Float64Array): void {
    const { size, rates, meanGap } = this.arrays;
    for (let mode = 0; mode < size; mode++) {
      const modulus = Math.exp((rates[2 * size * event + mode] * wait) / meanGap);
      const angle = (rates[2 * size * event + size + mode] * wait) / meanGap;
      rotate(vectors, 2 * size, mode, size + mode, modulus * Math.cos(angle), modulus * Math.sin(angle));
    }
  }

  /** What one state, or one particle, adds to each mark's logit: [marks]. */
  project(vector: Float64Array): Float64Array {
    const { readOut, bias } = this.arrays;
    return bias.map((_, mark) => vector.reduce((sum, x, index) => sum + x * readOut[mark * vector.length + index], 0));
  }

  private turn(event: number, layer: number, vectors: Float64Array, sign: 1 | -1): void {
    const { size, layers, angles } = this.arrays;
    const half = size / 2;
    for (let a = 0, at = (event * layers + layer) * size; a < half; a++, at++) {
      const cos = Math.cos(angles[at]);
      const sin = sign * Math.sin(angles[at]);
      const phaseCos = Math.cos(angles[at + half]);
      const phaseSin = sign * Math.sin(angles[at + half]);
      if (sign > 0) rotate(vectors, 2 * size, a, size + a, phaseCos, phaseSin);
      rotate(vectors, size, a, half + a, cos, sin);
      if (sign < 0) rotate(vectors, 2 * size, a, size + a, phaseCos, phaseSin);
    }
  }

  /** Rolls the second half of the real and of the imaginary parts by one place: left for 1, right for −1. */
  private roll(vectors: Float64Array, by: 1 | -1): void {
    const half = this.arrays.size / 2;
    for (let start = half; start < vectors.length; start += 2 * half) {
      const [from, to] = by > 0 ? [start, start + half - 1] : [start + half - 1, start];
      const wrapped = vectors[from];
      for (let index = from; index !== to; index += by) vectors[index] = vectors[index + by];
      vectors[to] = wrapped;
    }
  }
}

/** Multiplies entries x and y of every `stride` values, taken as one complex number, by cos + i·sin. */
function rotate(values: Float64Array, stride: number, x: number, y: number, cos: number, sin: number): void {
  for (let start = 0; start < values.length; start += stride) {
    const first = values[start + x];
    values[start + x] = cos * first - sin * values[start + y];
    values[start + y] = sin * first + cos * values[start + y];
  }
}
