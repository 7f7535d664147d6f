import type { Random } from "@aftershock/base";
import { asDefinition, type ModelSpec, type ObjectiveDescription, type RegisteredObjective } from "@aftershock/process";
import type { Tensor, tf, Variable } from "@aftershock/tensor";
import type { Head, Targets } from "../network";

/** One batch of training, as an objective sees it. Times are in mean gaps. */
export interface LossContext {
  tf: typeof tf;
  /** What `mle` would minimise for this batch: a scalar, summed over its events. */
  likelihoodLoss(): Tensor;
  /** The network's head, and what its encoder made of the batch's histories. */
  head: Head<unknown>;
  state: unknown;
  /** The waits and marks that follow those histories. */
  targets: Targets;
  /** Every trainable array of the network. */
  weights: Variable[];
  spec: ModelSpec<unknown>;
  random: Random;
}

/** What `defineObjective` takes. */
export interface ObjectiveInput extends ObjectiveDescription {
  /**
   * What training minimises: a scalar, summed over the batch's events. Left out, the objective is only a name, for
   * models that list it among their `objectives` and act on it in their own `fit`.
   */
  loss?(context: LossContext): Tensor;
  /** The names of the networks that the loss suits. By default, all of them. */
  models?: string[];
}

export interface ObjectiveDefinition extends ObjectiveInput, RegisteredObjective {}

/** Describes an objective. Whatever it minimises, epochs are still compared by held-out log-likelihood. */
export function defineObjective(input: ObjectiveInput): ObjectiveDefinition {
  const { loss, models } = input;
  return {
    ...asDefinition("objective", input, loss === undefined ? [] : ["loss"]),
    trains: ({ name, isNetwork = false, hasLikelihood = true }) =>
      loss !== undefined && isNetwork && hasLikelihood && (models?.includes(name) ?? true),
  };
}
