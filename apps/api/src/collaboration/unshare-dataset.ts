import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { defineMutation } from "../graphql/mutation";
import { loadTeam } from "../teams/team";
import { DEPENDENTS, ifUnusedArg, weighRemoval } from "./dependents";

defineMutation("unshareDataset", {
  description:
    "Stops sharing a dataset. The other team keeps its models and scores, but can read no more events. Its schedules and monitors of the dataset are paused.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dataset:manage", description: "The dataset." }),
    teamId: arg.id({ required: true, permission: "team:address", description: "The other team." }),
    ...ifUnusedArg(arg),
  }),
  returns: { dataset: { type: DatasetType, description: "The dataset." }, ...DEPENDENTS },
  resolve: async ({ id, teamId, ifUnused }, context) => {
    const [dataset, team] = await Promise.all([loadDatasetRow(context, id), loadTeam(context, teamId)]);
    return context
      .write(async (db, record) => {
        const { count } = await db.datasetShare.deleteMany({ where: { datasetId: id, teamId } });
        if (count === 0) return { dataset, dependents: [] };
        const removal = { ifUnused, projectId: dataset.projectId, headline: `No longer shared: ${dataset.name}` };
        const { dependents } = await weighRemoval(db, context, { kind: "share", id, teamId }, removal);
        const pause = {
          where: { datasetId: id, project: { teamId } },
          data: { paused: true, revision: { increment: 1 } },
        };
        await db.schedule.updateMany(pause);
        await db.monitor.updateMany(pause);
        await record("dataset.unshared", dataset, { detail: team.name });
        await record("dataset.unshared", dataset, { detail: team.name, teamId, projectId: null });
        return { dataset, dependents };
      })
      .finally(() => context.services.engine.syncSchedules());
  },
});
