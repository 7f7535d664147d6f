import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { defineMutation } from "../graphql/mutation";
import { loadTeam } from "../teams/team";

defineMutation("unshareDataset", {
  description: "Stops sharing a dataset. The other team keeps its models and scores, but can read no more events.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dataset:manage", description: "The dataset." }),
    teamId: arg.id({ required: true, permission: "team:address", description: "The other team." }),
  }),
  returns: { dataset: { type: DatasetType, description: "The dataset." } },
  resolve: async ({ id, teamId }, context) => {
    const [dataset, team] = await Promise.all([loadDatasetRow(context, id), loadTeam(context, teamId)]);
    return context
      .write(async (db, record) => {
        const { count } = await db.datasetShare.deleteMany({ where: { datasetId: id, teamId } });
        if (count === 0) return { dataset };
        // A schedule would go on reading each new version.
        await db.schedule.deleteMany({ where: { datasetId: id, project: { teamId } } });
        await record("dataset.unshared", dataset, { detail: team.name });
        await record("dataset.unshared", dataset, { detail: team.name, teamId, projectId: null });
        return { dataset };
      })
      .finally(() => context.services.engine.syncSchedules());
  },
});
