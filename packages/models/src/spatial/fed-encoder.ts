import type { Tensor } from "@aftershock/tensor";
import type { Encoder, Steps } from "../neural/network";

export type FedEncoder = (steps: Steps, features: Tensor, carry?: Tensor[]) => ReturnType<Encoder<Tensor>["encode"]>;

/** An encoder that is handed each step's features, for features that depend on what was carried as well as on the steps. */
export function fedEncoder(build: (features: () => Tensor) => Encoder<Tensor>): FedEncoder {
  let current: Tensor;
  const encoder = build(() => current);
  return (steps, features, carry) => {
    current = features;
    return encoder.encode(steps, carry);
  };
}
