import { defineDetector } from "@aftershock/changepoints";
import { defineNeuralModel, defineObjective } from "@aftershock/models";
import { defineModel, findModel, type ModelInput, objectiveRegistry } from "@aftershock/process";
import { expect, it } from "vitest";
import { z } from "zod";
import { register } from "./register";

const about = { name: "mine", title: "Mine", summary: "For the test." };
const sound: ModelInput = { ...about, fit: () => ({ facts: {} }), restore: () => ({}) as never };

it.each<[object, RegExp]>([
  [{ name: "two words" }, /"two words" cannot name this model/],
  [{ restore: undefined }, /needs a function "restore"/],
  [{ options: { rate: 1 } }, /must be a z.strictObject/],
  [{ options: z.strictObject({ rate: z.number() }) }, /"rate" of the model "mine" needs a valid default/],
  [{ objectives: ["lme"] }, /no objective "lme"/],
  [{ answers: ["everything"] }, /"answers.0" of the model "mine"/],
  [{ auto: [{}] }, /"auto.0.cost" of the model "mine"/],
  [{ auto: [{ cost: 1, options: { depth: 2 } }] }, /has no option "depth"/],
  [{ auto: [{ cost: 1 }], neural: true }, /needs an option "epochs"/],
])("says what is wrong with a model that has %o", (fault, message) => {
  expect(() => register(defineModel({ ...sound, ...fault }))).toThrow(message);
});

it("registers all of a plug-in's definitions or none", () => {
  const objective = defineObjective(about);
  const model = defineModel({ ...sound, objectives: ["mine"] });
  const clash = defineDetector({ ...about, name: "dcpd", detect: () => ({ changes: [] }) });
  expect(() => register(model, objective, clash)).toThrow('The detector "dcpd" exists already');
  expect(objectiveRegistry.get("mine")).toBeUndefined();
  expect(() => findModel("mine")).toThrow("There is no model");

  register(model, objective);
  register(model);
  expect(findModel("mine")).toBe(model);
});

it("adds the options of training that a network leaves out, and keeps its own", () => {
  const options = z.strictObject({ epochs: z.int().default(3) });
  const model = defineNeuralModel({ ...about, options, network: () => ({}) as never });
  expect(model.options.parse({})).toMatchObject({ epochs: 3, batchSize: 32 });
});
