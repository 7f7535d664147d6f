import { DEPENDENTS, ifUnusedArg, weighRemoval } from "../collaboration/dependents";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("purgeRun", {
  description: "Deletes a run in the trash for good, with its model, comments and the jobs that used it.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "run:manage", description: "The run." }),
    ...ifUnusedArg(arg),
  }),
  returns: { purgedId: { type: "ID", description: "The id that it had." }, ...DEPENDENTS },
  resolve: ({ id, ifUnused }, context) =>
    context.write(async (db, record) => {
      const run = await db.run.findUniqueOrThrow({ where: { id } });
      if (!run.trashedAt) throw new ApiError("CONFLICT", "Move the run to the trash first.");
      const removal = { ifUnused, projectId: run.projectId, headline: `Deleted for good: ${run.name}` };
      const { dependents, names, detail } = await weighRemoval(
        db,
        context,
        { kind: "run", id, isDeleted: true },
        removal,
      );
      if (await db.modelVersion.count({ where: { runId: id } })) {
        throw new ApiError(
          "CONFLICT",
          `The run is a version of a named model, and so has to stay: ${names("namedModel")}.`,
        );
      }
      if (await db.run.count({ where: { initialRunId: id } })) {
        throw new ApiError(
          "CONFLICT",
          `Other runs start from this run's model, and so it has to stay: ${names("run")}.`,
        );
      }
      await db.run.delete({ where: { id } });
      await record("run.purged", run, { detail });
      return { purgedId: id, dependents };
    }),
});
