import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("purgeRun", {
  description: "Deletes a run in the trash for good, with its model, comments and the jobs that used it.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "run:manage", description: "The run." }) }),
  returns: { purgedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const run = await db.run.findUniqueOrThrow({ where: { id } });
      if (!run.trashedAt) throw new ApiError("CONFLICT", "Move the run to the trash first.");
      if (await db.modelVersion.count({ where: { runId: id } })) {
        throw new ApiError("CONFLICT", "The run is a version of a named model, and so has to stay.");
      }
      if (await db.run.count({ where: { initialRunId: id } })) {
        throw new ApiError("CONFLICT", "Other runs start from this run's model, and so it has to stay.");
      }
      await db.run.delete({ where: { id } });
      await record("run.purged", run);
      return { purgedId: id };
    }),
});
