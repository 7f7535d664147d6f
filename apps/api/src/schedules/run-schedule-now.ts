import { randomUUID } from "node:crypto";
import { createFiring } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { FiringType } from "./firing";

defineMutation("runScheduleNow", {
  description: "Fires a schedule at once, even a paused one. Like any firing, it is skipped if it has nothing to do.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "schedule:edit", description: "The schedule." }) }),
  returns: { firing: { type: FiringType, description: "The firing, queued." } },
  replay: async (id, { db }) => {
    const firing = await db.firing.findUnique({ where: { id } });
    return firing && { firing };
  },
  resolve: async ({ id: scheduleId }, context, id) => {
    const firing = await context.write(async (db, record) => {
      const created = await createFiring(db, { id, scheduleId, cause: id ?? randomUUID(), manual: true });
      if (!created)
        throw new ApiError("CONFLICT", "The schedule is at work already, and firings never overlap. Wait for it.");
      await record("schedule.fired", await db.schedule.findUniqueOrThrow({ where: { id: scheduleId } }));
      return created;
    });
    context.services.engine.start({ kind: "firing", id: firing.id });
    return { firing };
  },
});
