import type { TensorInfo } from "@tensorflow/tfjs";
import { allocate, release, runKernel } from "../native/runtime";
import type { Shape } from "../tensorflow";

/**
 * Stands in for one of TensorFlow.js's kernels, given its inputs and attributes by their names there. It returns
 * undefined for a case that it leaves to the stock kernel.
 */
export type Replacement = (
  inputs: Record<string, TensorInfo>,
  attributes: never,
) => TensorInfo | TensorInfo[] | undefined;

/** Runs a native kernel that has one output. */
export function compute(
  kernel: string,
  inputs: TensorInfo[],
  shape: Shape,
  numbers?: number[],
  dtype = inputs[0].dtype,
): TensorInfo {
  const output = allocate(shape, dtype);
  try {
    runKernel(kernel, { inputs, outputs: [output], numbers });
  } catch (error) {
    release(output);
    throw error;
  }
  return output;
}

/** The number of elements in the axes from `begin` up to `end`. */
export function sizeOf(shape: Shape, begin = 0, end = shape.length): number {
  let size = 1;
  for (let axis = begin; axis < end; axis++) size *= shape[axis];
  return size;
}
