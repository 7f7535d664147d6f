import { type Tensor, tf } from "@aftershock/tensor";
import type { Steps } from "../neural/network";
import type { Columns } from "./frame";
import { squaredGap } from "./sites";

/**
 * Where and when the latest events were, for every row of a batch of steps. Each run has `size` slots for what came
 * before it and then one for each step; a slot with no event, or no position, holds NaN. The columns are private so
 * that TensorFlow.js does not search them for tensors.
 */
export class RecentEvents {
  /** The standard coordinates, the standard magnitude, and the time in mean gaps. */
  readonly #columns: Columns;
  readonly #stride: number;

  /** `values` are the steps' standard coordinates and then their magnitudes. `carry` is what `carry()` gave. */
  constructor(
    readonly size: number,
    { batch, length, times, gaps }: Steps,
    values: Columns,
    carry?: Tensor,
  ) {
    this.#stride = size + length;
    const carried = carry?.dataSync();
    const width = values.length + 1;
    this.#columns = [...values, times].map((own, column) => {
      const cells = new Float64Array(batch * this.#stride).fill(Number.NaN);
      for (let run = 0; run < batch; run++) {
        cells.set(own.subarray(run * length, (run + 1) * length), run * this.#stride + size);
        const origin = own === times ? times[run * length] - gaps[run * length] : 0;
        for (let slot = 0; carried && slot < size; slot++) {
          cells[run * this.#stride + slot] = origin + carried[(run * size + slot) * width + column];
        }
      }
      return cells;
    });
  }

  get positions(): Columns {
    return this.#columns.slice(0, -2);
  }

  get magnitudes(): Float64Array {
    return this.#columns[this.#columns.length - 2];
  }

  get times(): Float64Array {
    return this.#columns[this.#columns.length - 1];
  }

  /** The slot of a row's own step. The `size − 1` slots before it hold the steps before. */
  slotOf(row: number): number {
    return row + this.size * (1 + Math.floor(row / (this.#stride - this.size)));
  }

  /** The last `size` slots of each run, with times counted from its last step so that float32 can hold them. */
  carry(): Tensor {
    const { size, times } = this;
    const batch = times.length / this.#stride;
    const width = this.#columns.length;
    const cells = new Float32Array(batch * size * width);
    for (const [column, own] of this.#columns.entries()) {
      for (let run = 0; run < batch; run++) {
        const end = (run + 1) * this.#stride;
        const origin = own === times ? times[end - 1] : 0;
        for (let slot = 0; slot < size; slot++)
          cells[(run * size + slot) * width + column] = own[end - size + slot] - origin;
      }
    }
    return tf.tensor3d(cells, [batch, size, width]);
  }
}

/** A distance, given by its square, on a log scale with a range of about ±2. It is 0 where the distance is unknown. */
export function logDistance(square: number): number {
  return Number.isNaN(square) ? 0 : Math.log(square + 1e-5) / 4 + 1;
}

/** Events within these distances of the latest, in standard units, are counted as its neighbours. */
const CLOSE = 0.03;
const NEAR = 0.2;
/** In standard units. A stray position must not saturate the encoder. */
export const FARTHEST = 8;
/** The features of `describeSurroundings`, beside the coordinates. */
export const SURROUNDINGS = 8;

/**
 * For each row: the position, the length of the step to it, how many recent events lie near it, the magnitude, and how
 * active the recent past was on three scales. [rows, dimensions + SURROUNDINGS]
 */
export function describeSurroundings(recent: RecentEvents, rows: number): Tensor {
  const { positions, times, magnitudes, size } = recent;
  const width = positions.length + SURROUNDINGS;
  const features = new Float32Array(rows * width);
  const strengths = magnitudes.map((magnitude) => Math.exp(0.5 * (magnitude || 0)));
  for (let row = 0; row < rows; row++) {
    const slot = recent.slotOf(row);
    let close = 0;
    let near = 0;
    let fast = 0;
    let medium = 0;
    let slow = 0;
    for (let earlier = slot - 1; earlier > slot - size; earlier--) {
      const age = times[slot] - times[earlier];
      if (!(age >= 0)) break;
      const square = squaredGap(positions, slot, earlier);
      if (square < CLOSE * CLOSE) close++;
      if (square < NEAR * NEAR) near++;
      fast += strengths[earlier] / (1 + 20 * age);
      medium += strengths[earlier] / (1 + age);
      slow += strengths[earlier] / (1 + 0.05 * age);
    }
    let cell = row * width;
    for (const axis of positions) features[cell++] = Math.max(-FARTHEST, Math.min(FARTHEST, axis[slot])) || 0;
    features[cell++] = logDistance(squaredGap(positions, slot, slot - 1));
    features[cell++] = Math.log1p(close) - 0.5;
    features[cell++] = Math.log1p(near) - 1;
    features[cell++] = magnitudes[slot] || 0;
    features[cell++] = Math.log(0.1 + fast);
    features[cell++] = Math.log(0.1 + medium) - 1;
    features[cell++] = Math.log1p(slow) - 2.5;
    features[cell] = Number.isNaN(positions[0][slot]) ? 1 : 0;
  }
  return tf.tensor2d(features, [rows, width]);
}
