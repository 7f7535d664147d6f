import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { ScheduleType } from "./schedule";
import { applySettings, settingArgs } from "./schedule-settings";

defineMutation("updateSchedule", {
  description: "Changes, pauses or resumes a schedule. What is left out stays; a task that is null is switched off.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "schedule:edit", description: "The schedule." }),
    ...settingArgs(arg),
  }),
  returns: { schedule: { type: ScheduleType, description: "The schedule." } },
  resolve: async ({ id, ...settings }, context) => {
    const schedule = await context.write(async (db, record) => {
      const before = await db.schedule.update({ where: { id }, data: { revision: { increment: 1 } } });
      const after = await db.schedule.update({ where: { id }, data: await applySettings(db, before, settings) });
      const pausing = after.paused ? "paused" : "resumed";
      await record(`schedule.${before.paused === after.paused ? "updated" : pausing}`, after);
      await announceChange(db, id);
      return after;
    });
    context.services.engine.syncSchedules();
    return { schedule };
  },
});
