import { defineMutation } from "../graphql/mutation";
import { announceEdit } from "./dashboard";

defineMutation("removePanel", {
  description: "Takes a panel off its dashboard.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "panel:edit", description: "The panel." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const { dashboard, title } = await db.panel.delete({ where: { id }, include: { dashboard: true } });
      await record("dashboard.updated", dashboard, { detail: `Removed the panel ${title}.` });
      await announceEdit(db, dashboard.id);
      return { deletedId: id };
    }),
});
