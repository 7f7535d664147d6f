import { layerNorm, type Tensor } from "@aftershock/tensor";
import { constant, type Parameters, zeros } from "../training/parameters";

export type Normalisation = (x: Tensor, residual?: Tensor) => Tensor;

/** Layer norm of x + residual, whose arrays are stored as `name.gain` and `name.bias`. */
export function normalisation(parameters: Parameters, name: string, width: number): Normalisation {
  const gain = parameters.define(`${name}.gain`, [width], constant(1));
  const bias = parameters.define(`${name}.bias`, [width], zeros);
  return (x, residual) => layerNorm(x, gain, bias, residual);
}
