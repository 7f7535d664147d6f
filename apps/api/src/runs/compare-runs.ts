import { InputError } from "@aftershock/base";
import { compareScores } from "@aftershock/inference";
import { builder } from "../graphql/builder";
import { ComparisonType, PartType } from "./metrics";
import { loadFitSummary } from "./results";
import { loadRun } from "./run";

builder.queryField("compareRuns", (t) =>
  t.field({
    type: ComparisonType,
    description:
      "Tests whether one run really beats another, from the scores that their fits kept. Both must have been scored " +
      "on the same events. To score them on others, ask `Run.answer` the question `compare`.",
    args: {
      firstId: t.arg.id({ required: true, permission: "run:read", description: "One run." }),
      secondId: t.arg.id({ required: true, permission: "run:read", description: "The other." }),
      part: t.arg({ type: PartType, required: true, defaultValue: "test", description: "The events to compare on." }),
    },
    resolve: async (_, { firstId, secondId, part }, context) => {
      const scoresOf = async (id: string) => {
        const run = await loadRun(context, id);
        const scores = (await loadFitSummary(context, run))?.scores[part];
        if (scores) return scores;
        throw new InputError(
          `The run "${run.name}" has no ${part} scores. It must have succeeded, with a ${part} part.`,
        );
      };
      return compareScores(...(await Promise.all([scoresOf(firstId), scoresOf(secondId)])));
    },
  }),
);
