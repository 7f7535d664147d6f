import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteNamedModel", {
  description: "Deletes a name and its list of versions. The runs and their models stay.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      if (await db.schedule.count({ where: { namedModelId: id } })) {
        throw new ApiError("CONFLICT", "A schedule uses this named model. Delete the schedule first.");
      }
      await record("namedModel.deleted", await db.namedModel.delete({ where: { id } }));
      return { deletedId: id };
    }),
});
