import { type Activation, type Affine, dense, type Tensor, tf } from "@aftershock/tensor";
import { type Initialiser, type Parameters, uniform, zeros } from "./training/parameters";

/** Maps [..., inputs] to [..., outputs]. */
export type Layer = (x: Tensor) => Tensor;

export interface LinearOptions {
  activation?: Activation;
  /** Default: uniform within ±1/√inputs. */
  weight?: Initialiser;
  bias?: Initialiser;
}

/** The arrays of a fully connected layer, stored as `name.weight` and `name.bias`. */
export function affine(
  parameters: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  { weight = uniform(1 / Math.sqrt(inputs)), bias = zeros }: Omit<LinearOptions, "activation"> = {},
): Affine {
  return {
    weight: parameters.define(`${name}.weight`, [inputs, outputs], weight),
    bias: parameters.define(`${name}.bias`, [outputs], bias),
  };
}

/** A fully connected layer. */
export function linear(
  parameters: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  options: LinearOptions = {},
): Layer {
  const { weight, bias } = affine(parameters, name, inputs, outputs, options);
  return (x) => dense(x, weight, bias, options.activation);
}

/** Equal parts along an axis. TensorFlow.js has no gradient for a split into one. */
export function equalParts(x: Tensor, count: number, axis: number): Tensor[] {
  return count === 1 ? [x] : tf.split(x, count, axis);
}

/** The input at which softplus gives `value`. */
export function inverseSoftplus(value: number): number {
  return value + Math.log(-Math.expm1(-value));
}
