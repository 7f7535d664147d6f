import { InputError } from "@aftershock/base";
import {
  defineModel,
  type FitContext,
  type ModelDefinition,
  type ModelInput,
  type ModelSpec,
} from "@aftershock/process";
import { z } from "zod";
import type { BuildNetwork, Network, NetworkContext } from "./network";
import { type TrainingOptions, trainingOptions } from "./options";

const TRAINING_OPTION_NAMES = Object.keys(trainingOptions());

/** TensorFlow.js as `tf`, with the encoders, heads, layers and initialisers that the built-in networks share. */
export type NetworkParts = typeof import("./parts");

/** Gives its network in one of two ways. With either, TensorFlow.js is loaded only when it is fitted or restored. */
export interface NeuralModelInput<Schema extends z.ZodObject>
  extends Omit<ModelInput<Schema>, "fit" | "restore" | "neural"> {
  /** Builds the network from the parts that it is handed. */
  network?(context: NetworkContext<z.output<Schema> & TrainingOptions>, parts: NetworkParts): Network;
  /** Imports the module that builds it. */
  load?(): Promise<{ buildNetwork: BuildNetwork<z.output<Schema> & TrainingOptions> }>;
}

/** Loads the back end, and returns TensorFlow.js with the parts that networks are built from. */
export async function loadNetworkParts(): Promise<NetworkParts> {
  await (await import("@aftershock/tensor")).loadBackend();
  return import("./parts");
}

/** Makes a model of a network. The options of training that it does not state itself are added with their defaults. */
export function defineNeuralModel<Schema extends z.ZodObject>(
  input: NeuralModelInput<Schema>,
): ModelDefinition<Schema> {
  type Options = z.output<Schema> & TrainingOptions;
  const { load, network, options, ...description } = input;
  if (!load && !network) throw new InputError(`The model "${input.name}" needs a function "network".`);
  const builder = async (): Promise<BuildNetwork<Options>> => {
    if (load) return (await load()).buildNetwork;
    const parts = await loadNetworkParts();
    return (context) => checkedNetwork(input.name, network?.(context, parts));
  };
  return defineModel<Schema>({
    ...description,
    options: withTrainingOptions(options ?? z.strictObject({})) as Schema,
    neural: true,
    isNetwork: true,
    async fit(context) {
      const [{ fitNetwork }, build] = await Promise.all([import("./fit-network"), builder()]);
      const onEpoch: typeof context.onEpoch = (report, checkpoint) =>
        context.onEpoch({ ...report, validationLogLikelihood: undefined }, checkpoint);
      // What such a network's epochs are compared by is no log-likelihood.
      const own = input.hasLikelihood === false ? { ...context, onEpoch } : context;
      return fitNetwork(build, own as FitContext<Options>);
    },
    async restore(spec, state) {
      const [{ restoreNetwork }, build] = await Promise.all([import("./network-process"), builder()]);
      return restoreNetwork(build, spec as ModelSpec<Options>, state);
    },
  });
}

function withTrainingOptions(options: z.ZodObject): z.ZodObject {
  // Anything but a zod object is refused when the model is registered.
  if (!(options instanceof z.ZodObject) || TRAINING_OPTION_NAMES.every((name) => name in options.shape)) return options;
  const missing = Object.entries(trainingOptions()).filter(([name]) => !(name in options.shape));
  return options.safeExtend(Object.fromEntries(missing));
}

function checkedNetwork(name: string, network: Network | undefined): Network {
  if (network?.encoder && network.head) return network;
  throw new InputError(`"network" of ${name} must return { encoder, head }.`);
}
