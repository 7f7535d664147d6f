import { cancelWork } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { RunType, WITHOUT_RESULTS } from "./run";

defineMutation("cancelRun", {
  description: "Stops a run. One that has already ended stays as it is.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "run:restore", description: "The run." }) }),
  returns: { run: { type: RunType, description: "The run." } },
  resolve: async ({ id }, context) => {
    const run = await context.write(async (db, record) => {
      const wasUnfinished = await cancelWork(db, { kind: "run", id });
      const row = await db.run.findUniqueOrThrow({ where: { id }, ...WITHOUT_RESULTS });
      if (wasUnfinished) await record("run.cancelled", row);
      return row;
    });
    if (run.status === "CANCELLED") context.services.engine.cancel({ kind: "run", id });
    return { run };
  },
});
