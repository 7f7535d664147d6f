import { forecastJob } from "@aftershock/questions";
import { summaryOf } from "@aftershock/store";
import { timeIn } from "../datasets/clock";
import { loadVersion } from "../datasets/dataset-version";
import { defineJobMutation, onRun } from "./job-mutation";

defineJobMutation("startForecast", {
  kind: forecastJob,
  description: "Starts a forecast from a run's model. If the run is still training, the job waits for it.",
  args: (arg) => ({
    runId: arg.id({ required: true, permission: "run:edit", description: "The run whose model to use." }),
    datasetVersionId: arg.id({
      permission: "datasetVersion:use",
      description: "The history. By default, the run's data.",
    }),
    horizon: arg.float({ required: true, description: "How far ahead to look, in the data's unit of time." }),
    samples: arg.int({ description: "Paths for each sequence: by default 1,000, or 200 for over 20 sequences." }),
    sequences: arg.stringList({ description: "The sequences to go on from. By default, all." }),
    at: arg({
      type: "EventTime",
      description: "Start here, ignoring later events. By default, at each sequence's end.",
    }),
    elapsed: arg.float({ description: "Suppose that nothing has happened for this long since the last event." }),
    levels: arg.floatList({ description: "The levels of the quantiles, each between 0 and 1." }),
    paths: arg.int({ description: "How many sample paths to return for each sequence. By default 5." }),
    maxEvents: arg.int({ description: "The cap on the events of one path, at which an explosive process is stopped." }),
  }),
  accept: async ({ runId, datasetVersionId, at, ...input }, context) => {
    const target = await onRun(context, runId, datasetVersionId);
    const { clock } = summaryOf(await loadVersion(context, target.datasetVersionId));
    return { ...target, input: { ...input, at: timeIn(at, clock, "at") } };
  },
});
