import { rotate, type Tensor, tf } from "@aftershock/tensor";
import type { Steps } from "../network";

export interface AttentionSize {
  width: number;
  layers: number;
  heads: number;
  /** How many events each one attends to, itself included. */
  window: number;
}

/** What the rotary encoding measures distance in: time alone, or time and the count of events, half and half. */
export type Distance = "time" | "time-and-order";

/** One layer's keys and values: those carried from before the steps, then the steps' own. [batch, count, width] */
export interface Memory {
  keys: Tensor;
  values: Tensor;
}

const TURN = 2 * Math.PI;
/** Frequencies fall from 1 radian per mean gap, or per event, towards this. */
const SLOWEST = 0.01;

/**
 * What attention over the latest events needs, however a stream is cut. Queries and keys are turned by their times, so
 * that scores depend only on the time between two events: an encoding of absolute time would not carry over from the
 * start of a long stream to its end.
 */
export class AttentionWindow {
  /** Of the queries, keys and values: the model's width, rounded up to give each head whole pairs. */
  readonly width: number;
  private readonly perGap: number[];
  private readonly perEvent: number[];

  constructor(
    private readonly size: AttentionSize,
    distance: Distance,
  ) {
    const pairs = Math.ceil(size.width / size.heads / 2);
    const frequencies = Array.from({ length: pairs }, (_, pair) => SLOWEST ** (pair / pairs));
    const countsEvents = (pair: number) => distance === "time-and-order" && pair % 2 === 0;
    this.width = 2 * pairs * size.heads;
    this.perGap = frequencies.map((frequency, pair) => (countsEvents(pair) ? 0 : frequency));
    this.perEvent = frequencies.map((frequency, pair) => (countsEvents(pair) ? frequency : 0));
  }

  /** For `rotate`: [batch * length, pairs]. Whole turns are dropped in float64, so late times lose no precision. */
  angles({ batch, length, times }: Steps): Tensor {
    const { perGap, perEvent } = this;
    const angles = new Float32Array(batch * length * perGap.length);
    for (let row = 0, cell = 0; row < batch * length; row++) {
      const step = row % length;
      for (let pair = 0; pair < perGap.length; pair++) {
        const angle = perGap[pair] * times[row] + perEvent[pair] * step;
        angles[cell++] = angle - TURN * Math.floor(angle * (1 / TURN));
      }
    }
    return tf.tensor2d(angles, [batch * length, perGap.length]);
  }

  /** Puts a layer's carried keys and values before its new ones. */
  extend(layer: number, { keys, values }: Memory, carry?: Tensor[]): Memory {
    if (!carry) return { keys, values };
    return { keys: tf.concat([carry[2 * layer], keys], 1), values: tf.concat([carry[2 * layer + 1], values], 1) };
  }

  /**
   * The keys and values that later steps can still attend to. Events are counted from 0 again after a cut, so the keys
   * are rotated back to match.
   */
  carry(memories: Memory[], { length, random }: Steps): Tensor[] {
    if (random) return [];
    const back = tf.tensor2d([this.perEvent.map((frequency) => (-frequency * length) % TURN)]);
    const latest = (x: Tensor) => tf.slice(x, [0, Math.max(0, (x.shape[1] ?? 0) - this.size.window + 1)]);
    const turnsBack = this.perEvent.some((frequency) => frequency > 0);
    return memories.flatMap(({ keys, values }) => [
      turnsBack ? rotate(latest(keys), back) : latest(keys),
      latest(values),
    ]);
  }
}

/** How many keys come before those of the steps. */
export function carriedKeys(carry?: Tensor[]): number {
  return carry?.[0].shape[1] ?? 0;
}
