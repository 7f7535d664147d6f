import { isDeepStrictEqual } from "node:util";
import { attributeHeadings, type EventLog } from "@aftershock/events";
import { learnAttributeCoding, type ModelDefinition, type ModelSpec, modelRegistry } from "@aftershock/process";
import { learnCovariateTerms, termName } from "@aftershock/process/covariates";
import { z } from "zod";

export type ModelInputs = Pick<ModelSpec<unknown>, "covariates" | "attributes">;

/** What a model will read of its training events beyond times, marks and positions. It says what it leaves out. */
export function learnInputs(
  definition: ModelDefinition,
  train: EventLog,
  warn: (message: string) => void,
): ModelInputs {
  const leaveOut = (what: string, capability: "readsCovariates" | "readsAttributes"): void => {
    const others = modelRegistry.all().flatMap((model) => (model[capability] ? model.name : []));
    warn(`${definition.name} does not read ${what}, so they were left out. These models do: ${others.join(", ")}.`);
  };
  const hasAttributes = attributeHeadings(train.sequences).length > 0;
  if (train.covariates && !definition.readsCovariates) leaveOut("covariates", "readsCovariates");
  if (hasAttributes && !definition.readsAttributes) leaveOut("attributes", "readsAttributes");
  const covariates = definition.readsCovariates ? learnCovariateTerms(train, warn) : [];
  const attributes = definition.readsAttributes ? learnAttributeCoding(train, warn) : undefined;
  return { ...(covariates.length > 0 && { covariates }), ...(attributes && { attributes }) };
}

/** Only the members that are set, so that the spec of a model with neither is as it always was. */
export function inputsOf({ covariates, attributes }: ModelInputs): ModelInputs {
  return { ...(covariates && { covariates }), ...(attributes && { attributes }) };
}

/** Whether weights that were learned for one set of inputs suit the other. */
export function haveSameInputs(left: ModelInputs, right: ModelInputs): boolean {
  const namesOf = ({ covariates = [], attributes }: ModelInputs): unknown => [
    covariates.map(termName),
    attributes?.terms.map(({ name, categories }) => [name, categories?.toSorted()]),
  ];
  return isDeepStrictEqual(namesOf(left), namesOf(right));
}

const number = z.number();
const value = z.union([number, z.string(), z.null()]);

/** The inputs in a model file. */
export const inputFields = {
  covariates: z
    .array(
      z.object({
        column: z.string(),
        category: z.string().optional(),
        reference: z.string().optional(),
        mean: number,
        scale: number.positive(),
        least: number,
        most: number,
      }),
    )
    .max(1000)
    .optional(),
  attributes: z
    .object({
      terms: z
        .array(
          z.object({
            name: z.string(),
            ofCase: z.boolean(),
            categories: z.array(z.string()).optional(),
            numbers: z.object({ mean: number, deviation: number.positive(), quantiles: z.array(number) }).optional(),
          }),
        )
        .max(1000),
      examples: z.array(z.array(z.array(value))),
    })
    .optional(),
};
