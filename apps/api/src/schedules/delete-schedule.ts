import { announceChange, cancelWork, UNFINISHED } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteSchedule", {
  description: "Deletes a schedule and cancels a firing that is under way. Its runs, jobs and named model stay.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "schedule:edit", description: "The schedule." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: async ({ id }, context) => {
    const { engine } = context.services;
    const firing = await context.write(async (db, record) => {
      const unfinished = await db.firing.findFirst({ where: { scheduleId: id, ...UNFINISHED } });
      if (unfinished) await cancelWork(db, { kind: "firing", id: unfinished.id });
      await record("schedule.deleted", await db.schedule.delete({ where: { id } }));
      await announceChange(db, id);
      return unfinished;
    });
    if (firing) engine.cancel({ kind: "firing", id: firing.id });
    engine.syncSchedules();
    return { deletedId: id };
  },
});
