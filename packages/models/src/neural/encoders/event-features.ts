import { localShiftOf } from "@aftershock/events";
import { type Affine, embed, type Tensor, tf } from "@aftershock/tensor";
import { affine } from "../layers";
import type { NetworkContext, Steps } from "../network";
import { normal } from "../training/parameters";
import { calendarFrequencies } from "./calendar";

/** In mean gaps. Longer gaps are told apart by their logarithm alone. */
const LINEAR_RANGE = 16;

/**
 * Describes each step by its mark, its gap and any calendar waves: [batch * length, width]. The gap enters by its logarithm, which spans
 * the scales of bursty data, and nearly as it is, which lets a network add up elapsed time. With a `projection` the
 * result is [batch, length, outputs], and costs less than projecting afterwards.
 */
export function eventFeatures(
  { spec, parameters }: NetworkContext,
  name: string,
  width: number,
): (steps: Steps, projection?: Affine) => Tensor {
  const embedding = parameters.define(`${name}.marks`, [spec.marks.length + 1, width], normal(0.5));
  const frequencies = calendarFrequencies(spec);
  const shift = frequencies.length > 0 ? localShiftOf(spec.clock) : undefined;
  const count = 2 + 2 * frequencies.length;
  const ofGaps = affine(parameters, `${name}.gaps`, count, width);
  return ({ batch, length, marks, gaps, logGaps, times, origins }, projection) => {
    const values = new Float32Array(count * marks.length);
    for (let row = 0; row < marks.length; row++) {
      values[count * row] = logGaps[row];
      const share = gaps[row] / LINEAR_RANGE;
      values[count * row + 1] = gaps[row] / Math.sqrt(1 + share * share) - 1;
      const time = origins[Math.floor(row / length)] + times[row] * spec.scaling.meanGap;
      const local = shift ? shift.local(time) : time;
      for (let wave = 0; wave < frequencies.length; wave++) {
        const angle = frequencies[wave] * local;
        values[count * row + 2 * wave + 2] = Math.sin(angle);
        values[count * row + 2 * wave + 3] = Math.cos(angle);
      }
    }
    const shape = projection ? [batch, length] : [batch * length];
    return embed(tf.tensor(marks, shape, "int32"), tf.tensor(values, [...shape, count]), embedding, ofGaps, projection);
  };
}
