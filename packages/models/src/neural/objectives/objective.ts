import type { Random } from "@aftershock/base";
import type { Tensor } from "@aftershock/tensor";
import type { Batch } from "../batching/targets";

/** What training minimises: a scalar, summed over the targets of a batch whose steps were encoded as `state`. */
export type Objective = (state: unknown, batch: Batch, random: Random) => Tensor;
