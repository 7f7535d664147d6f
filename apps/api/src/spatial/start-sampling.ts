import { sampleJob } from "@aftershock/questions";
import { summaryOf } from "@aftershock/store";
import { timeIn } from "../datasets/clock";
import { loadVersion } from "../datasets/dataset-version";
import { defineJobMutation, onRun } from "../jobs/job-mutation";
import { drawArgs } from "./drawing";

defineJobMutation("startSampling", {
  kind: sampleJob,
  description:
    "Starts drawing where events fall, from a run's model of positions. The samples are shared among the workers in " +
    "seeded batches, and come out the same however many workers there are.",
  args: (arg) => ({
    runId: arg.id({ required: true, permission: "run:edit", description: "The run whose model to use." }),
    datasetVersionId: arg.id({
      permission: "datasetVersion:use",
      description: "The history. By default, the run's data.",
    }),
    ...drawArgs(arg),
    elapsed: arg.float({ description: "Suppose that nothing has happened for this long since the last event." }),
    horizon: arg.float({
      description: "Draw whole futures of this length, in the data's unit. By default, the next event alone.",
    }),
    samples: arg.int({ description: "How many to draw, up to 100,000. By default 1,000." }),
    cellSize: arg.float({ description: "The side of the grid's cells. By default about 40 of them span the data." }),
    bounds: arg.floatList({
      description: "West, south, east and north of the grid. By default, the extent of the data.",
    }),
    maxEvents: arg.int({ description: "The cap on one future's events, at which an explosive process is stopped." }),
  }),
  async accept({ runId, datasetVersionId, at, ...request }, context) {
    const target = await onRun(context, runId, datasetVersionId);
    const version = await loadVersion(context, target.datasetVersionId);
    return { ...target, input: { ...request, at: timeIn(at, summaryOf(version).clock, "at") } };
  },
});
