import "@aftershock/questions/built-ins";
import { checkModelLaws } from "@aftershock/inference";
import { findModel, modelRegistry } from "@aftershock/process";
import { expect, it } from "vitest";

const readers = modelRegistry
  .all()
  .filter(({ readsCovariates, readsAttributes }) => readsCovariates || readsAttributes);

it.each<[string, Record<string, unknown>]>([
  ...readers.map(({ name }): [string, Record<string, unknown>] => [name, {}]),
  ["hawkes", { multiplied: "all" }],
])("%s %j keeps the laws with covariates and attributes", async (name, options) => {
  await expect(checkModelLaws(findModel(name), { options, inputs: true })).resolves.not.toEqual([]);
});
