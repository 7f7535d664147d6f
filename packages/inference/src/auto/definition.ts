import { parseOptions } from "@aftershock/base";
import { defineModel, findModel, type ModelDefinition, modelRegistry } from "@aftershock/process";
import { z } from "zod";
import { DEFAULT_MODEL } from "../fitting/fit-request";
import { answersOfMembers, COMMON_ANSWERS } from "./answers";
import { withEffects } from "./effects";
import { unpackMembers } from "./members";
import { type MixtureMember, mixtureProcess } from "./mixture-process";
import { refitMembers } from "./refit-members";
import { search } from "./search";

const options = z.strictObject({
  budget: z.number().min(1).max(604_800).default(240).describe("The most seconds to spend. Small data takes far less."),
  mixture: z
    .boolean()
    .default(true)
    .describe("Whether the result may be a mixture of models, and not only the best one."),
  space: z.boolean().default(true).describe("Whether to model positions too, where the data have them."),
});

/** The model that chooses among the registered ones, as their definitions say that it should try them. */
export const auto: ModelDefinition<typeof options> = defineModel({
  name: DEFAULT_MODEL,
  title: "Automatic choice",
  summary:
    "Tries the models that suit the data within a time budget, drops the weak early, and keeps the best by " +
    "validation score, or a mixture of several where that is better.",
  options,
  objectives: ["mle"],
  answers: COMMON_ANSWERS,
  neural: true,
  selectsModels: true,
  readsCovariates: true,
  readsAttributes: true,
  answersOf: (state) => answersOfMembers(unpackMembers(state)),
  fit: (context) => search(modelRegistry.all(), context),
  refit: refitMembers,
  async restore(spec, state) {
    const members: MixtureMember[] = [];
    try {
      for (const member of unpackMembers(state)) {
        const definition = findModel(member.model);
        if (definition.selectsModels) throw new Error(`${member.model} cannot be one of its members.`);
        const own = { ...spec, options: parseOptions(definition.options, member.options, member.model) };
        members.push({ ...member, process: await definition.restore(own, member.state) });
      }
    } catch (error) {
      for (const { process } of members) process.dispose();
      throw error;
    }
    const process =
      members.length === 1
        ? members[0].process
        : mixtureProcess(members, { marks: spec.marks, meanGap: spec.scaling.meanGap });
    return withEffects(process, spec.covariates, state);
  },
});
