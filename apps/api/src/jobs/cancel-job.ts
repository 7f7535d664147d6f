import { cancelWork } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { JobType, WITHOUT_RESULT } from "./job";

defineMutation("cancelJob", {
  description: "Cancels a job that is queued or running. Its processes stop within seconds.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "job:edit", description: "The job." }) }),
  returns: { job: { type: JobType, description: "The job." } },
  resolve: async ({ id }, context) => {
    const job = await context.write(async (db, record) => {
      if (!(await cancelWork(db, { kind: "job", id }))) throw new ApiError("CONFLICT", "The job has already ended.");
      const cancelled = await db.job.findUniqueOrThrow({ where: { id }, omit: WITHOUT_RESULT });
      await record("job.cancelled", { ...cancelled, name: cancelled.kind });
      return cancelled;
    });
    context.services.engine.cancel({ kind: "job", id });
    return { job };
  },
});
