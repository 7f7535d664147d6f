import { evaluateJob } from "@aftershock/questions";
import { builder } from "../graphql/builder";
import { defineJobMutation, onRun } from "./job-mutation";

const ScoredPartType = builder.enumType("ScoredPart", {
  description: "Which of a dataset version's events to score.",
  values: {
    ALL: { value: "all", description: "Every event." },
    TRAIN: { value: "train", description: "The training part." },
    VALIDATION: { value: "validation", description: "The validation part." },
    TEST: { value: "test", description: "The test part." },
  },
});

defineJobMutation("startEvaluation", {
  kind: evaluateJob,
  description: "Starts scoring a run's model on a dataset version, which need not be the one that it trained on.",
  args: (arg) => ({
    runId: arg.id({ required: true, permission: "run:edit", description: "The run whose model to score." }),
    datasetVersionId: arg.id({
      permission: "datasetVersion:use",
      description: "The events. By default, the run's data.",
    }),
    part: arg({ type: ScoredPartType, description: "By default, all." }),
    rareThreshold: arg.float({
      description: "Marks with a smaller share of the training events are rare. By default 0.05.",
    }),
    waitCut: arg.float({ description: "Expected waits average only the quantiles below this level. By default 1." }),
    skipUnknownMarks: arg.boolean({ description: "Leave out events whose marks the model does not know." }),
  }),
  accept: async ({ runId, datasetVersionId, ...input }, context) => ({
    ...(await onRun(context, runId, datasetVersionId)),
    input,
  }),
});
