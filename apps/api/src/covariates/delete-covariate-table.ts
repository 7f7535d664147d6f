import { recordActivity } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteCovariateTable", {
  description: "Deletes a table of covariates, once every dataset that has used it is purged.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "covariateTable:edit", description: "The table." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.db.$transaction(async (db) => {
      // Deleting first waits for a change that is putting the table to use, and a refusal undoes it.
      const table = await db.covariateTable.delete({ where: { id }, omit: { bytes: true } });
      if ((await db.dataset.count({ where: { id: { in: table.datasetIds } } })) > 0) {
        throw new ApiError("CONFLICT", "Versions of a dataset use this table, and keep it until that is purged.");
      }
      const { projectId } = table;
      await recordActivity(db, {
        action: "covariateTable.deleted",
        subject: table,
        projectId,
        actorId: context.principal.userId,
      });
      return { deletedId: id };
    }),
});
