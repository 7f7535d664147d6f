import type { Prisma } from "@aftershock/store";
import { loadVersion } from "../datasets/dataset-version";
import { defineMutation } from "../graphql/mutation";
import { acceptRun, replayRun } from "./accept-run";
import { loadRun, RunType } from "./run";

defineMutation("repeatRun", {
  description: "Starts a new run with the dataset version, split, options and seed of an earlier one.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "run:edit", description: "The earlier run." }),
    seed: arg.int({ description: "Another seed, to see how much the result depends on it." }),
  }),
  returns: { run: { type: RunType, description: "The new run, which is queued." } },
  replay: replayRun,
  resolve: async ({ id: earlierId, seed }, context, id) => {
    const earlier = await loadRun(context, earlierId);
    await context.require("dataset:use", earlier.datasetId);
    const { projectId, name, description, tags, model, objective, split, refit, device, initialRunId } = earlier;
    const run = await acceptRun(context, await loadVersion(context, earlier.datasetVersionId), {
      ...{ id, projectId, name, description, tags, model, objective, split, refit, device, initialRunId },
      options: earlier.options as Prisma.JsonObject,
      ends: earlier.ends,
      closingMarks: earlier.closingMarks,
      rareThreshold: earlier.rareThreshold ?? undefined,
      waitCut: earlier.waitCut ?? undefined,
      holdout: earlier.holdout ?? undefined,
      seed: seed ?? earlier.seed,
    });
    return { run };
  },
});
