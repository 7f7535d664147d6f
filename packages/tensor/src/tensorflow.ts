import type * as TensorFlow from "@tensorflow/tfjs";

export type { Scalar, Tensor, Variable } from "@tensorflow/tfjs";
export type TensorFlowModule = typeof TensorFlow;
export type Shape = number[];

/**
 * TensorFlow.js, once `loadBackend` has resolved. It is a live binding so that importing a model costs nothing until
 * the model is used: do not touch it at the top level of a module.
 */
export let tf: TensorFlowModule = new Proxy({} as TensorFlowModule, {
  get(_, name) {
    if (typeof name === "symbol" || name === "then") return undefined;
    throw new Error(`tf.${name} was used before TensorFlow.js was loaded. Await loadBackend() first.`);
  },
});

export function bindTensorFlow(module: TensorFlowModule): void {
  tf = module;
}
