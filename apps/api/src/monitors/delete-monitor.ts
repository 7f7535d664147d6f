import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteMonitor", {
  description: "Deletes a monitor and its alarms.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "monitor:edit", description: "The monitor." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const monitor = await db.monitor.delete({ where: { id } });
      await record("monitor.deleted", monitor);
      await announceChange(db, id);
      await announceChange(db, monitor.datasetId);
      return { deletedId: id };
    }),
});
