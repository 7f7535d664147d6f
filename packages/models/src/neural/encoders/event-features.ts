import { type Affine, embed, type Tensor, tf } from "@aftershock/tensor";
import { affine } from "../layers";
import type { NetworkContext, Steps } from "../network";
import { normal } from "../training/parameters";

/** In mean gaps. Longer gaps are told apart by their logarithm alone. */
const LINEAR_RANGE = 16;

/**
 * Describes each step by its mark and its gap: [batch * length, width]. The gap enters by its logarithm, which spans
 * the scales of bursty data, and nearly as it is, which lets a network add up elapsed time. With a `projection` the
 * result is [batch, length, outputs], and costs less than projecting afterwards.
 */
export function eventFeatures(
  { spec, parameters }: NetworkContext,
  name: string,
  width: number,
): (steps: Steps, projection?: Affine) => Tensor {
  const embedding = parameters.define(`${name}.marks`, [spec.marks.length + 1, width], normal(0.5));
  const ofGaps = affine(parameters, `${name}.gaps`, 2, width);
  return ({ batch, length, marks, gaps, logGaps }, projection) => {
    const values = new Float32Array(2 * marks.length);
    for (let row = 0; row < marks.length; row++) {
      values[2 * row] = logGaps[row];
      const share = gaps[row] / LINEAR_RANGE;
      values[2 * row + 1] = gaps[row] / Math.sqrt(1 + share * share) - 1;
    }
    const shape = projection ? [batch, length] : [batch * length];
    return embed(tf.tensor(marks, shape, "int32"), tf.tensor(values, [...shape, 2]), embedding, ofGaps, projection);
  };
}
