import { cancelWork } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { SweepType } from "./sweep";

defineMutation("cancelSweep", {
  description: "Cancels a sweep and its unfinished trials. Those that have ended stay as they are.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "sweep:edit", description: "The sweep." }) }),
  returns: { sweep: { type: SweepType, description: "The sweep." } },
  resolve: async ({ id }, context) => {
    const sweep = await context.write(async (db, record) => {
      if (!(await cancelWork(db, { kind: "sweep", id })))
        throw new ApiError("CONFLICT", "The sweep has already ended.");
      const cancelled = await db.sweep.findUniqueOrThrow({ where: { id } });
      await record("sweep.cancelled", cancelled);
      return cancelled;
    });
    context.services.engine.cancel({ kind: "sweep", id });
    return { sweep };
  },
});
