import { InputError, parseOptions } from "@aftershock/base";
import { clockSchema } from "@aftershock/events";
import type { ModelState } from "@aftershock/process";
import { findModel, modelRegistry } from "@aftershock/process";
import { z } from "zod";
import { endsSchema } from "../cases/ends-schema";
import { REMEMBERED_EVENTS } from "../evaluation/seen-events";
import { MOST_MARKS } from "./fit-request";
import { type FittedModel, type ModelHeader, restoreModel } from "./fitted-model";
import { inputFields, inputsOf } from "./inputs";
import { EXTENDED_FORMAT, readStateFile, writeStateFile } from "./state-file";

const fieldsSchema = z
  .object({
    model: z.string().max(100),
    // Only training needs the objective, so the file opens without the plug-in that defined it.
    objective: z.string().min(1).max(100),
    seed: z.number(),
    productVersion: z.string().max(100),
    options: z.record(z.string(), z.unknown()),
    marks: z.array(z.string()).min(1).max(MOST_MARKS),
    markShares: z.array(z.number().min(0).max(1)),
    clock: clockSchema,
    space: z
      .union([
        z.looseObject({ kind: z.literal("euclidean"), dimensions: z.literal([1, 2, 3]) }),
        z.looseObject({ kind: z.literal("geographic"), dimensions: z.literal([2, 3]) }),
        z.looseObject({ kind: z.literal("places"), dimensions: z.literal(1), places: z.array(z.string()) }),
      ])
      .optional(),
    resolution: z.object({
      step: z.number().positive(),
      rounded: z.boolean(),
      coarse: z.boolean(),
      nudged: z.boolean().optional(),
      schedule: z.number().positive().optional(),
    }),
    trainedUntil: z.number().optional(),
    seenEvents: z.array(z.number()).max(REMEMBERED_EVENTS).optional(),
    split: z.object({ shares: z.string(), events: z.number() }).optional(),
    ends: endsSchema.optional(),
    ...inputFields,
    scaling: z.object({
      meanGap: z.number().positive(),
      logGapMean: z.number(),
      logGapDeviation: z.number().positive(),
    }),
  })
  .refine(({ marks, markShares }) => new Set(marks).size === marks.length && markShares.length === marks.length, {
    path: ["marks"],
  })
  .refine(({ marks, ends }) => !ends || ends.stages.kinds.length === marks.length, { path: ["ends"] });

/** The bytes of a model file: safetensors, with the options, marks and scaling in its metadata. It holds no code. */
export function saveModel({
  name,
  objective,
  seed,
  productVersion,
  spec,
  markShares,
  resolution,
  trainedUntil,
  seenEvents,
  split,
  ends,
  state,
}: FittedModel): Uint8Array {
  return writeStateFile(
    "model",
    {
      model: name,
      objective,
      seed,
      productVersion,
      ...spec,
      markShares,
      resolution,
      trainedUntil,
      seenEvents,
      split,
      ends,
    },
    state,
    ends || spec.covariates || spec.attributes ? EXTENDED_FORMAT : undefined,
  );
}

/** Opens a model file. Anything wrong with it is an `InputError`, which calls the file `label`. */
export async function loadModel(bytes: Uint8Array, label = "The model file"): Promise<FittedModel> {
  const { header, state } = readModelFile(bytes, label);
  if (findModel(header.name).neural) await (await import("@aftershock/tensor")).loadBackend();
  let model: FittedModel | undefined;
  try {
    model = await restoreModel(header, state);
    tryOut(model);
    return model;
  } catch (error) {
    model?.process.dispose();
    const reason = error instanceof Error ? error.message : String(error);
    throw new InputError(`${label} does not hold a working ${header.name} model: ${reason}`, { cause: error });
  }
}

/** Checks a model file and says what it holds, without loading a back end. */
export function inspectModelFile(bytes: Uint8Array, label = "The model file"): ModelHeader {
  return readModelFile(bytes, label).header;
}

function readModelFile(bytes: Uint8Array, label: string): { header: ModelHeader; state: ModelState } {
  const { fields, state } = withLabel(label, () => {
    const file = readStateFile("model", bytes);
    const parsed = fieldsSchema.safeParse(file.fields);
    if (!parsed.success)
      throw new InputError(`has no valid "${String(parsed.error.issues[0].path[0])}" in its metadata`);
    if (Object.values(file.state.arrays).some(({ values }) => values.some(Number.isNaN))) {
      throw new InputError("holds weights that are not numbers");
    }
    return { fields: parsed.data, state: file.state };
  });
  const { model: name, options: given, marks, clock, space, scaling, covariates, attributes, ...facts } = fields;
  const definition = modelRegistry.get(name);
  if (!definition) {
    throw new InputError(
      `${label} holds the model "${name}", which is not built in. A model file brings no code: load the plug-in that ` +
        "defines it, with --plugin or AFTERSHOCK_PLUGINS.",
    );
  }
  const options = parseOptions(definition.options, given, name);
  return {
    header: {
      name,
      ...facts,
      spec: { options, marks, clock, ...(space && { space }), scaling, ...inputsOf({ covariates, attributes }) },
    },
    state,
  };
}

function withLabel<Result>(label: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${label} ${error.message}. Give a file that "fit --out" wrote, or one downloaded from a run.`,
    );
  }
}

/** Arrays of the wrong size or sign show at once in the intensity, so a bad file fails here and not in later use. */
function tryOut({ process, marks, meanGap, space }: FittedModel): void {
  const positions = space && Array.from({ length: space.dimensions }, () => new Float64Array(1));
  const sequence = { id: "", times: new Float64Array(1), marks: Int32Array.of(marks.length - 1), positions };
  for (const { law } of process.read([sequence], [1])) {
    const rates = law.intensity({ rows: new Int32Array(1), waits: Float64Array.of(meanGap) });
    if (rates.length !== marks.length || !rates.every((rate) => rate >= 0)) {
      throw new Error("its intensity is not a rate for each mark.");
    }
  }
}
