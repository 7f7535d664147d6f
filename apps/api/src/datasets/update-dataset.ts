import { checkLabels, labelArgs } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { DatasetType } from "./dataset";

defineMutation("updateDataset", {
  description: "Changes a dataset's name, description or tags.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dataset:edit", description: "The dataset." }),
    ...labelArgs(arg),
  }),
  returns: { dataset: { type: DatasetType, description: "The changed dataset." } },
  resolve: ({ id, ...labels }, context) =>
    context.write(async (db, record) => {
      const data = checkLabels(labels);
      const dataset = await db.dataset.update({ where: { id }, data });
      await record("dataset.updated", dataset, { detail: Object.keys(data).join(", ") });
      return { dataset };
    }),
});
