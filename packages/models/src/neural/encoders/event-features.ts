import { localShiftOf } from "@aftershock/events";
import type { ModelSpec } from "@aftershock/process";
import { type Affine, embed, type Tensor, tf } from "@aftershock/tensor";
import { inputCoderOf } from "../batching/inputs";
import { affine, linear } from "../layers";
import type { NetworkContext, Steps } from "../network";
import { normal } from "../training/parameters";
import { calendarFrequencies } from "./calendar";

/** In mean gaps. Longer gaps are told apart by their logarithm alone. */
const LINEAR_RANGE = 16;

/**
 * Describes each step by its mark, its gap and any calendar waves, covariates and attributes: [batch * length, width].
 * The gap enters by its logarithm, which spans the scales of bursty data, and nearly as it is, which lets a network add
 * up elapsed time. With a `projection` the result is [batch, length, outputs], and costs less than
 * projecting afterwards.
 */
export function eventFeatures(
  { spec, parameters }: NetworkContext,
  name: string,
  width: number,
): (steps: Steps, projection?: Affine) => Tensor {
  const embedding = parameters.define(`${name}.marks`, [spec.marks.length + 1, width], normal(0.5));
  const details = stepDetails(spec);
  const count = 2 + (details?.count ?? 0);
  const ofGaps = affine(parameters, `${name}.gaps`, count, width);
  return (steps, projection) => {
    const { batch, length, marks, gaps, logGaps } = steps;
    const values = new Float32Array(count * marks.length);
    for (let row = 0; row < marks.length; row++) {
      values[count * row] = logGaps[row];
      const share = gaps[row] / LINEAR_RANGE;
      values[count * row + 1] = gaps[row] / Math.sqrt(1 + share * share) - 1;
      details?.write(steps, row, values, count * row + 2);
    }
    const shape = projection ? [batch, length] : [batch * length];
    return embed(tf.tensor(marks, shape, "int32"), tf.tensor(values, [...shape, count]), embedding, ofGaps, projection);
  };
}

/**
 * For a network that does not use `eventFeatures`: what each step's calendar waves, covariates and attributes add to
 * its mark's embedding, [batch, length, width]. Undefined if the model has none of them.
 */
export function detailFeatures(
  { spec, parameters }: NetworkContext,
  name: string,
  width: number,
): ((steps: Steps) => Tensor) | undefined {
  const details = stepDetails(spec);
  if (!details) return undefined;
  const { count, write } = details;
  const layer = linear(parameters, name, count, width);
  return (steps) => {
    const values = new Float32Array(count * steps.marks.length);
    for (let row = 0; row < steps.marks.length; row++) write(steps, row, values, count * row);
    return layer(tf.tensor(values, [steps.batch, steps.length, count]));
  };
}

interface StepDetails {
  count: number;
  write(steps: Steps, row: number, out: Float32Array, offset: number): void;
}

function stepDetails(spec: ModelSpec<unknown>): StepDetails | undefined {
  const frequencies = calendarFrequencies(spec);
  const shift = frequencies.length > 0 ? localShiftOf(spec.clock) : undefined;
  const width = inputCoderOf(spec)?.width ?? 0;
  const count = 2 * frequencies.length + width;
  const write: StepDetails["write"] = ({ length, times, origins, inputs }, row, out, offset) => {
    const time = origins[Math.floor(row / length)] + times[row] * spec.scaling.meanGap;
    const local = shift ? shift.local(time) : time;
    for (let wave = 0; wave < frequencies.length; wave++) {
      const angle = frequencies[wave] * local;
      out[offset + 2 * wave] = Math.sin(angle);
      out[offset + 2 * wave + 1] = Math.cos(angle);
    }
    if (inputs) out.set(inputs.subarray(row * width, (row + 1) * width), offset + 2 * frequencies.length);
  };
  return count > 0 ? { count, write } : undefined;
}
