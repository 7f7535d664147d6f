import { InputError } from "@aftershock/base";
import { z } from "zod";
import type { FitContext, ModelDefinition, ModelSpec, ModelState } from "./model-definition";
import type { PointProcess } from "./point-process";
import { asDefinition } from "./registry/definition-kind";

type Defaulted = "options" | "objectives" | "answers" | "neural";

/**
 * What `defineModel` takes. By default a model has no options, is fitted by `mle`, answers `predict` and `forecast`,
 * and is not neural.
 */
export interface ModelInput<Schema extends z.ZodObject = z.ZodObject>
  extends Omit<ModelDefinition<Schema>, Defaulted | "fit" | "restore">,
    Partial<Pick<ModelDefinition<Schema>, Defaulted>> {
  fit(context: FitContext<z.output<Schema>>): Partial<ModelState> | Promise<Partial<ModelState>>;
  restore(spec: ModelSpec<z.output<Schema>>, state: ModelState): PointProcess | Promise<PointProcess>;
}

/** Describes a model, filling in the defaults. Throws an `InputError` if a part is missing. */
export function defineModel<Schema extends z.ZodObject>(input: ModelInput<Schema>): ModelDefinition<Schema> {
  const given = asDefinition("model", input, ["fit", "restore"]);
  return {
    ...given,
    options: given.options ?? (z.strictObject({}) as z.ZodObject as Schema),
    objectives: given.objectives ?? ["mle"],
    answers: given.answers ?? ["predict", "forecast"],
    neural: given.neural ?? false,
    fit: async (context) => checkedState(given.name, await given.fit(context)),
    restore: async (spec, state) => checkedProcess(given.name, await given.restore(spec, state)),
  };
}

function checkedState(name: string, state: Partial<ModelState> | undefined): ModelState {
  if (!state?.arrays && !state?.facts) {
    throw new InputError(`"fit" of ${name} must return what it learned, as { facts }, { arrays } or both.`);
  }
  const { arrays = {} } = state;
  for (const [key, array] of Object.entries(arrays)) {
    const holdsFloats = array?.values instanceof Float64Array || array?.values instanceof Float32Array;
    if (holdsFloats && array.values.length === array.shape?.reduce((size, side) => size * side, 1)) continue;
    throw new InputError(
      `The array "${key}" from "fit" of ${name} must be { shape, values }, with a Float64Array or Float32Array of that shape.`,
    );
  }
  return { ...state, arrays };
}

function checkedProcess(name: string, process: PointProcess): PointProcess {
  const missing = (["read", "branch", "dispose"] as const).find((member) => typeof process?.[member] !== "function");
  if (!missing) return process;
  throw new InputError(
    `"restore" of ${name} must return a process, such as intensityProcess makes. Its result has no "${missing}".`,
  );
}
