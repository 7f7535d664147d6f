import { parseOptions } from "@aftershock/base";
import { checkModelDefinition, type ModelDefinition, modelRegistry } from "@aftershock/process";
import { resolveFitRequest } from "../fitting/fit-request";
import { prepareSplits, train } from "../fitting/train";
import { ENDING_LAWS } from "./ending-laws";
import { FITTING_LAWS } from "./fitting-laws";
import type { Laws, Subject } from "./probes";
import { PROCESS_LAWS } from "./process-laws";
import { quickRequest } from "./quick-request";
import { burstyLog, splitInOrder, withInputs } from "./sample-logs";

export const MODEL_LAWS: Laws = { ...PROCESS_LAWS, ...ENDING_LAWS, ...FITTING_LAWS };

export interface BrokenLaw {
  law: string;
  /** What was seen. */
  reason: string;
}

/** A model breaks some of the laws. Its message lists them. */
export class BrokenLawsError extends Error {
  override readonly name: string = "BrokenLawsError";

  constructor(
    model: string,
    readonly broken: BrokenLaw[],
  ) {
    const lines = broken.map(({ law, reason }) => `- "${law}": ${reason}`);
    super([`${model} breaks ${broken.length} of the laws that every model keeps:`, ...lines].join("\n"));
  }
}

/**
 * Holds a model to the laws that every built-in one keeps, by fitting it briefly to about 160 generated events with
 * three marks, positions and magnitudes. It need not be registered. Returns the laws' statements if it keeps them all,
 * and otherwise throws a `BrokenLawsError`.
 */
export async function checkModelLaws(
  definition: ModelDefinition,
  {
    options = {},
    inputs = false,
  }: {
    /** The model's options, where they should not be the defaults. */ options?: Record<
      string,
      unknown
    > /** Whether the events have covariates and attributes. */;
    inputs?: boolean;
  } = {},
): Promise<string[]> {
  checkModelDefinition(definition);
  parseOptions(definition.options, options, definition.name);
  const broken = await whileRegistered(definition, async (name) => {
    const parts = splitInOrder(inputs ? withInputs(burstyLog(12, 18)) : burstyLog(12, 18));
    // The laws hold for any weights, so a few steps of training are enough.
    const quick = quickRequest(name);
    const request = resolveFitRequest({ ...quick, options: { ...quick.options, ...options } });
    const { model } = await train(prepareSplits(parts), request);
    const subject = { model, request, parts, history: parts.test.sequences[0] };
    return findBrokenLaws(MODEL_LAWS, subject).finally(() => model.process.dispose());
  });
  if (broken.length > 0) throw new BrokenLawsError(definition.name, broken);
  return Object.keys(MODEL_LAWS);
}

export async function findBrokenLaws(laws: Laws, subject: Subject): Promise<BrokenLaw[]> {
  const broken: BrokenLaw[] = [];
  for (const [law, check] of Object.entries(laws)) {
    try {
      await check(subject);
    } catch (error) {
      broken.push({ law, reason: error instanceof Error ? error.message : String(error) });
    }
  }
  return broken;
}

/** Fits and model files find a model by name, so an unregistered one is registered for a while, under a free name. */
async function whileRegistered<Result>(
  definition: ModelDefinition,
  use: (name: string) => Promise<Result>,
): Promise<Result> {
  if (modelRegistry.get(definition.name) === definition) return use(definition.name);
  let { name } = definition;
  for (let copy = 2; modelRegistry.get(name); copy++) name = `${definition.name}-${copy}`;
  modelRegistry.add({ ...definition, name, auto: undefined });
  return use(name).finally(() => modelRegistry.remove(name));
}
