import { FieldError } from "@aftershock/store";
import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { defineMutation } from "../graphql/mutation";
import { loadProject } from "../projects/project";
import { loadTeam } from "../teams/team";

defineMutation("shareDataset", {
  description: "Lets another team read a dataset, and train on it in their own projects. They see none of your runs.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dataset:manage", description: "The dataset." }),
    teamId: arg.id({
      required: true,
      permission: "team:address",
      description: "The other team, which tells you its id.",
    }),
  }),
  returns: { dataset: { type: DatasetType, description: "The dataset." } },
  resolve: async ({ id, teamId }, context) => {
    const [dataset, team] = await Promise.all([loadDatasetRow(context, id), loadTeam(context, teamId)]);
    if ((await loadProject(context, dataset.projectId)).teamId === teamId) {
      throw new FieldError("teamId", "That team owns the dataset. Name another.");
    }
    return context.write(async (db, record) => {
      const { count } = await db.datasetShare.createMany({ data: { datasetId: id, teamId }, skipDuplicates: true });
      if (count === 0) return { dataset };
      await record("dataset.shared", dataset, { detail: team.name });
      await record("dataset.shared", dataset, { detail: team.name, teamId, projectId: null });
      return { dataset };
    });
  },
});
