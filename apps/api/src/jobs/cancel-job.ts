import { analysisQuestion } from "@aftershock/questions/analysis/schema";
import { cancelWork } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { type JobRow, JobType, WITHOUT_RESULT } from "./job";

/** An analysis whose run is unfinished started that run, and takes it along. Any other job only uses one. */
function ownRuns({ kind, runId }: JobRow): { kind: "run"; id: string }[] {
  return kind === analysisQuestion.name && runId ? [{ kind: "run", id: runId }] : [];
}

defineMutation("cancelJob", {
  description: "Cancels a job that is queued or running. Its processes stop within seconds.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "job:edit", description: "The job." }) }),
  returns: { job: { type: JobType, description: "The job." } },
  resolve: async ({ id }, context) => {
    const job = await context.write(async (db, record) => {
      if (!(await cancelWork(db, { kind: "job", id }))) throw new ApiError("CONFLICT", "The job has already ended.");
      const cancelled = await db.job.findUniqueOrThrow({ where: { id }, omit: WITHOUT_RESULT });
      await record("job.cancelled", { ...cancelled, name: cancelled.kind });
      for (const run of ownRuns(cancelled)) await cancelWork(db, run);
      return cancelled;
    });
    for (const work of [{ kind: "job", id } as const, ...ownRuns(job)]) context.services.engine.cancel(work);
    return { job };
  },
});
