import { type Activation, dense, type Tensor } from "@aftershock/tensor";
import { type Initialiser, type Parameters, uniform, zeros } from "./training/parameters";

/** Maps [..., inputs] to [..., outputs]. */
export type Layer = (x: Tensor) => Tensor;

export interface LinearOptions {
  activation?: Activation;
  /** Default: uniform within ±1/√inputs. */
  weight?: Initialiser;
  bias?: Initialiser;
}

/** A fully connected layer, whose arrays are stored as `name.weight` and `name.bias`. */
export function linear(
  parameters: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  { activation, weight = uniform(1 / Math.sqrt(inputs)), bias = zeros }: LinearOptions = {},
): Layer {
  const weights = parameters.define(`${name}.weight`, [inputs, outputs], weight);
  const biases = parameters.define(`${name}.bias`, [outputs], bias);
  return (x) => dense(x, weights, biases, activation);
}

/** The input at which softplus gives `value`. */
export function inverseSoftplus(value: number): number {
  return value + Math.log(-Math.expm1(-value));
}
