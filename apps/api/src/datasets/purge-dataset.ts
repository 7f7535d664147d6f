import { DEPENDENTS, ifUnusedArg, weighRemoval } from "../collaboration/dependents";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("purgeDataset", {
  description: "Deletes a dataset in the trash for good, with its files. It is refused while any run uses it.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dataset:manage", description: "The dataset." }),
    ...ifUnusedArg(arg),
  }),
  returns: { purgedId: { type: "ID", description: "The id that it had." }, ...DEPENDENTS },
  resolve: ({ id, ifUnused }, context) =>
    context.write(async (db, record) => {
      // The lock keeps a run from starting between the count and the deletion.
      await db.$executeRaw`SELECT FROM "DatasetVersion" WHERE "datasetId" = ${id} FOR UPDATE`;
      const dataset = await db.dataset.findUniqueOrThrow({ where: { id } });
      if (!dataset.trashedAt) throw new ApiError("CONFLICT", "Move the dataset to the trash first.");
      const removal = { ifUnused, projectId: dataset.projectId, headline: `Deleted for good: ${dataset.name}` };
      const { dependents, names, detail } = await weighRemoval(
        db,
        context,
        { kind: "dataset", id, isDeleted: true },
        removal,
      );
      const where = { datasetVersion: { datasetId: id } };
      const othersJobs = await db.job.count({ where: { ...where, projectId: { not: dataset.projectId } } });
      if (othersJobs + (await db.run.count({ where })) > 0) {
        throw new ApiError(
          "CONFLICT",
          `Runs or other projects' jobs use this dataset, and so it has to stay: ${names("run") || names("report", "job")}.`,
        );
      }
      await db.job.deleteMany({ where });
      await db.sweep.deleteMany({ where });
      await db.upload.deleteMany({ where: { versions: { some: { datasetId: id }, every: { datasetId: id } } } });
      await db.dataset.delete({ where: { id } });
      await record("dataset.purged", dataset, { detail });
      return { purgedId: id, dependents };
    }),
});
