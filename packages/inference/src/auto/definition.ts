import { parseOptions } from "@aftershock/base";
import { type Answer, defineModel, type ModelDefinition } from "@aftershock/process";
import { z } from "zod";
import { unpackMembers } from "./members";
import { type MixtureMember, mixtureProcess } from "./mixture-process";
import { search } from "./search";

const options = z.strictObject({
  budget: z.number().min(1).max(604_800).default(240).describe("The most seconds to spend. Small data takes far less."),
  mixture: z
    .boolean()
    .default(true)
    .describe("Whether the result may be a mixture of models, and not only the best one."),
  space: z.boolean().default(true).describe("Whether to model positions too, where the data have them."),
});

const COMMON_ANSWERS: Answer[] = ["predict", "forecast"];

/** The model that chooses among `models`. */
export function defineAuto(models: readonly ModelDefinition[]): ModelDefinition {
  const definitionOf = (name: string): ModelDefinition => {
    const definition = models.find((model) => model.name === name);
    if (!definition) throw new Error(`there is no model "${name}" for it to contain.`);
    return definition;
  };
  return defineModel({
    name: "auto",
    title: "Automatic choice",
    summary:
      "Tries the models that suit the data within a time budget, drops the weak early, and keeps the best by " +
      "validation score, or a mixture of several where that is better.",
    options,
    objectives: ["mle"],
    answers: COMMON_ANSWERS,
    neural: true,
    answersOf(state) {
      const members = unpackMembers(state);
      if (members.length === 1) return definitionOf(members[0].model).answers;
      return members.some(({ places }) => places) ? [...COMMON_ANSWERS, "space"] : COMMON_ANSWERS;
    },
    fit: (context) => search(models, context),
    async restore(spec, state) {
      const members: MixtureMember[] = [];
      try {
        for (const member of unpackMembers(state)) {
          const definition = definitionOf(member.model);
          const own = { ...spec, options: parseOptions(definition.options, member.options, member.model) };
          members.push({ ...member, process: await definition.restore(own, member.state) });
        }
      } catch (error) {
        for (const { process } of members) process.dispose();
        throw error;
      }
      return members.length === 1
        ? members[0].process
        : mixtureProcess(members, { marks: spec.marks, meanGap: spec.scaling.meanGap });
    },
  });
}
