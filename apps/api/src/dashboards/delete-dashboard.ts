import { defineMutation } from "../graphql/mutation";
import { announceEdit } from "./dashboard";

defineMutation("deleteDashboard", {
  description: "Deletes a dashboard and its panels. What they show stays.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "dashboard:edit", description: "The dashboard." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      await record("dashboard.deleted", await db.dashboard.delete({ where: { id } }));
      await announceEdit(db, id);
      return { deletedId: id };
    }),
});
