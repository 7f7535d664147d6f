import { announceChange, cancelWork, UNFINISHED } from "@aftershock/store";
import { DEPENDENTS, ifUnusedArg, weighRemoval } from "../collaboration/dependents";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteSchedule", {
  description:
    "Deletes a schedule with its record of forecasts, and cancels a firing that is under way. Its runs, jobs and named model stay.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "schedule:edit", description: "The schedule." }),
    ...ifUnusedArg(arg),
  }),
  returns: { deletedId: { type: "ID", description: "The id that it had." }, ...DEPENDENTS },
  resolve: async ({ id, ifUnused }, context) => {
    const { engine } = context.services;
    const { firing, dependents } = await context.write(async (db, record) => {
      const { projectId, name } = await db.schedule.findUniqueOrThrow({ where: { id } });
      const removal = { ifUnused, projectId, headline: `Schedule deleted: ${name}` };
      const { dependents, detail } = await weighRemoval(db, context, { kind: "schedule", id }, removal);
      const unfinished = await db.firing.findFirst({ where: { scheduleId: id, ...UNFINISHED } });
      if (unfinished) await cancelWork(db, { kind: "firing", id: unfinished.id });
      await record("schedule.deleted", await db.schedule.delete({ where: { id } }), { detail });
      await announceChange(db, id);
      return { firing: unfinished, dependents };
    });
    if (firing) engine.cancel({ kind: "firing", id: firing.id });
    engine.syncSchedules();
    return { deletedId: id, dependents };
  },
});
