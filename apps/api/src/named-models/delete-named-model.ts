import { DEPENDENTS, ifUnusedArg, weighRemoval } from "../collaboration/dependents";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteNamedModel", {
  description: "Deletes a name and its list of versions. The runs and their models stay.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }),
    ...ifUnusedArg(arg),
  }),
  returns: { deletedId: { type: "ID", description: "The id that it had." }, ...DEPENDENTS },
  resolve: ({ id, ifUnused }, context) =>
    context.write(async (db, record) => {
      const { projectId, name } = await db.namedModel.findUniqueOrThrow({ where: { id } });
      const removal = { ifUnused, projectId, headline: `Named model deleted: ${name}` };
      const { dependents, names, detail } = await weighRemoval(db, context, { kind: "namedModel", id }, removal);
      if (await db.schedule.count({ where: { namedModelId: id } })) {
        throw new ApiError(
          "CONFLICT",
          `A schedule uses this named model: ${names("schedule")}. Delete the schedule first.`,
        );
      }
      await record("namedModel.deleted", await db.namedModel.delete({ where: { id } }), { detail });
      return { deletedId: id, dependents };
    }),
});
