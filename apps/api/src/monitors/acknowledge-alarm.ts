import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { AlarmType } from "./alarm";

defineMutation("acknowledgeAlarm", {
  description: "Records that someone has seen an alarm. The first to do so stays on record.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "alarm:edit", description: "The alarm." }) }),
  returns: { alarm: { type: AlarmType, description: "The alarm." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const data = { acknowledgedAt: new Date(), acknowledgedById: context.principal.userId };
      const { count } = await db.alarm.updateMany({ where: { id, acknowledgedAt: null }, data });
      const { monitor, ...alarm } = await db.alarm.findUniqueOrThrow({ where: { id }, include: { monitor: true } });
      if (count > 0) {
        await record("monitor.acknowledged", monitor, { detail: alarm.summary });
        await announceChange(db, monitor.id);
        await announceChange(db, monitor.datasetId);
      }
      return { alarm };
    }),
});
