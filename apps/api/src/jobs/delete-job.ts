import { isFinished } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { WITHOUT_RESULT } from "./job";

defineMutation("deleteJob", {
  description: "Deletes a job that has ended, with its files. Its input and seed are enough to compute it again.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "job:edit", description: "The job." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const job = await db.job.delete({ where: { id }, omit: WITHOUT_RESULT });
      if (!isFinished(job.status)) throw new ApiError("CONFLICT", "The job is still under way. Cancel it first.");
      await record("job.deleted", { ...job, name: job.kind });
      return { deletedId: id };
    }),
});
