import { type Tensor, tf } from "@aftershock/tensor";
import { linear } from "../layers";
import type { NetworkContext, Steps } from "../network";
import { normal } from "../training/parameters";

/** In mean gaps. Longer gaps are told apart by their logarithm alone. */
const LINEAR_RANGE = 4;

/**
 * Describes each step by its mark and its gap: [batch * length, width]. The gap enters by its logarithm, which spans
 * the scales of bursty data, and nearly as it is, which lets a network add up elapsed time.
 */
export function eventFeatures(
  { spec, parameters }: NetworkContext,
  name: string,
  width: number,
): (steps: Steps) => Tensor {
  const embedding = parameters.define(`${name}.marks`, [spec.marks.length + 1, width], normal(0.5));
  const ofGaps = linear(parameters, `${name}.gaps`, 2, width);
  return ({ marks, gaps, logGaps }) => {
    const values = new Float32Array(2 * marks.length);
    for (let row = 0; row < marks.length; row++) {
      values[2 * row] = logGaps[row];
      values[2 * row + 1] = gaps[row] / Math.sqrt(1 + (gaps[row] / LINEAR_RANGE) ** 2) - 1;
    }
    return tf.add(tf.gather(embedding, tf.tensor1d(marks, "int32")), ofGaps(tf.tensor2d(values, [marks.length, 2])));
  };
}
