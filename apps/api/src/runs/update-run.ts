import { announceChange } from "@aftershock/store";
import { checkLabels, labelArgs } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { RunType, WITHOUT_RESULTS } from "./run";

defineMutation("updateRun", {
  description: "Changes a run's name, description or tags.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "run:edit", description: "The run." }),
    ...labelArgs(arg),
  }),
  returns: { run: { type: RunType, description: "The changed run." } },
  resolve: ({ id, ...labels }, context) =>
    context.write(async (db, record) => {
      const data = checkLabels(labels);
      const run = await db.run.update({ where: { id }, data, ...WITHOUT_RESULTS });
      await record("run.updated", run, { detail: Object.keys(data).join(", ") });
      await announceChange(db, id);
      return { run };
    }),
});
