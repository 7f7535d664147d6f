import { describeOptions, InputError, parseOptions } from "@aftershock/base";
import { z } from "zod";
import { ANSWERS, type ModelDefinition } from "../model-definition";
import { objectiveRegistry } from "./objectives";

const count = z.number().min(0).optional();
const declarations = z.object({
  objectives: z.array(z.string()).min(1),
  answers: z.array(z.enum(ANSWERS)),
  neural: z.boolean(),
  auto: z
    .array(
      z.strictObject({
        options: z.record(z.string(), z.unknown()).optional(),
        rank: count,
        cost: z.number().positive(),
        leastEvents: count,
        leastDays: count,
        mostLogGapDeviation: count,
      }),
    )
    .optional(),
});

/** Throws an `InputError` for a model from outside that lists, forms or `auto` could not use. */
export function checkModelDefinition(definition: ModelDefinition): void {
  const { name, objectives, options, neural, auto = [] } = definition;
  const owner = `the model "${name}"`;
  const [issue] = declarations.safeParse(definition).error?.issues ?? [];
  if (issue) throw new InputError(`"${issue.path.join(".")}" of ${owner} is not valid. ${issue.message}.`);
  for (const objective of objectives) objectiveRegistry.find(objective);
  checkOptionSchema(options, owner);
  for (const candidate of auto) parseOptions(options, candidate.options, name);
  if (auto.length > 0 && objectives[0] !== "mle") {
    throw new InputError(`For auto to try ${owner}, its first objective must be mle.`);
  }
  if (auto.length > 0 && neural && !("epochs" in options.shape)) {
    throw new InputError(`For auto to try ${owner}, which is neural, it needs an option "epochs".`);
  }
}

/** Throws an `InputError` unless the options are a zod object in which every field has a default. */
export function checkOptionSchema(options: z.ZodObject, owner: string): void {
  if (!(options instanceof z.ZodObject)) {
    throw new InputError(`The options of ${owner} must be a z.strictObject, with the z that "aftershock" exports.`);
  }
  const [issue] = options.safeParse({}).error?.issues ?? [];
  if (issue) throw new InputError(`Option "${issue.path.join(".")}" of ${owner} needs a valid default.`);
  describeOptions(options);
}
