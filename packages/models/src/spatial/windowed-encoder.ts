import { type Tensor, tf } from "@aftershock/tensor";
import type { Encoder, Steps } from "../neural/network";
import type { Frame } from "./frame";
import { standardSteps } from "./position-tensors";
import { RecentEvents } from "./recent-events";

/** A state that also keeps the latest events, for a head that puts something on each of them. */
export interface WindowedState {
  /** [rows, width] */
  histories: Tensor;
  /** What each slot of `recent` tells of its event: [slots, keyWidth]. */
  keys: Tensor;
  recent: RecentEvents;
}

/** The latest events after each of some rows, latest first. All are [rows, window]. */
export interface Window {
  slots: Int32Array;
  /** In mean gaps at the row's own step. NaN where the slot holds no event with a position. */
  ages: Float64Array;
  /** One column for each axis, with 0 for an empty slot. */
  centres: Float32Array[];
}

/** Keeps the positions, times and keys of the latest `size` events beside an encoder's state. */
export function windowedEncoder(
  inner: Encoder<Tensor>,
  frame: Frame,
  size: number,
  keysOf: (histories: Tensor, steps: Steps) => Tensor,
): Encoder<WindowedState> {
  return {
    encode(steps, carry) {
      const { batch, length } = steps;
      const noMagnitudes = new Float64Array(batch * length);
      const recent = new RecentEvents(size, steps, [...standardSteps(steps, frame), noMagnitudes], carry?.[0]);
      const read = inner.encode(steps, carry?.slice(2));
      const own = tf.reshape(keysOf(read.state, steps), [batch, length, -1]);
      const keyWidth = own.shape[2] ?? 0;
      const keys = tf.concat([carry?.[1] ?? tf.zeros([batch, size, keyWidth]), own], 1);
      return {
        state: { histories: read.state, keys: tf.reshape(keys, [-1, keyWidth]), recent },
        carry: steps.random ? [] : [recent.carry(), tf.slice(keys, [0, length]), ...read.carry],
      };
    },
  };
}

export function windowAfter(recent: RecentEvents, rows: Int32Array): Window {
  const { size, positions, times } = recent;
  const slots = new Int32Array(rows.length * size);
  const ages = new Float64Array(slots.length).fill(Number.NaN);
  const centres = positions.map(() => new Float32Array(slots.length));
  for (let query = 0, pair = 0; query < rows.length; query++) {
    const latest = recent.slotOf(rows[query]);
    for (let slot = latest; slot > latest - size; slot--, pair++) {
      slots[pair] = slot;
      if (Number.isNaN(positions[0][slot])) continue;
      ages[pair] = Math.max(0, times[latest] - times[slot]);
      for (let axis = 0; axis < positions.length; axis++) centres[axis][pair] = positions[axis][slot];
    }
  }
  return { slots, ages, centres };
}
