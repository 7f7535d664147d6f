import { analysisFitRequest, analysisJob, parseInput } from "@aftershock/questions";
import { loadVersion } from "../datasets/dataset-version";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { JobType, WITHOUT_RESULT } from "../jobs/job";
import { createJob, replayJob } from "../jobs/job-mutation";
import { datasetArgs, onDataset } from "../jobs/on-dataset";
import { acceptRun } from "../runs/accept-run";

defineMutation("startAnalysis", {
  description:
    "Starts a full analysis: a run, and a job that waits for it and adds change points, a prediction and a forecast. " +
    "The job's `result` is what `aftershock analyze --json` prints.",
  args: (arg) => ({
    ...datasetArgs(arg),
    model: arg.string({ description: "A name from `models`. By default `auto`, with a budget of a minute." }),
    horizon: arg.float({ description: "How far to forecast. By default, about a tenth of the longest sequence." }),
    seed: arg.int({ description: "For its random numbers. By default 0." }),
  }),
  returns: { job: { type: JobType, description: "The job, queued. Its `run` trains the model." } },
  replay: replayJob,
  resolve: async ({ model, horizon, seed, ...choice }, context, id) => {
    const target = await onDataset(context, choice);
    const input = parseInput(analysisJob, { horizon });
    const request = { ...analysisFitRequest(given({ model })), seed: seed ?? 0, projectId: target.projectId };
    const version = await loadVersion(context, target.datasetVersionId);
    let jobId = "";
    // One transaction, so that a job that is refused leaves no run behind.
    await acceptRun(context, version, request, async (db, run) => {
      const job = await createJob(db, analysisJob, {
        ...target,
        id,
        runId: run.id,
        input,
        seed: run.seed,
        createdById: context.principal.userId,
      });
      jobId = job.id;
    });
    context.services.engine.start({ kind: "job", id: jobId });
    return { job: await context.db.job.findUniqueOrThrow({ where: { id: jobId }, omit: WITHOUT_RESULT }) };
  },
});
