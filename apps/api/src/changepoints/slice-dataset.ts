import { summaryOf } from "@aftershock/store";
import { checkLabels, labelArgs } from "../collaboration/labels";
import { timeIn } from "../datasets/clock";
import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { loadVersion } from "../datasets/dataset-version";
import { defineMutation } from "../graphql/mutation";
import { datasetArgs, onDataset } from "../jobs/on-dataset";

defineMutation("sliceDataset", {
  description: "Saves the events of a span of time, such as a segment between two changes, as a new dataset.",
  args: (arg) => ({
    ...datasetArgs(arg),
    start: arg({ type: "EventTime", description: "It becomes the start of the observation window. By default, none." }),
    end: arg({ type: "EventTime", description: "It becomes the window's end. By default, none." }),
    sequence: arg.string({ description: "Only this sequence's events." }),
    ...labelArgs(arg),
  }),
  returns: { dataset: { type: DatasetType, description: "The new dataset." } },
  resolve: async ({ datasetId, version, projectId, start, end, sequence, ...labels }, context) => {
    const target = await onDataset(context, { datasetId, version, projectId });
    const { clock } = summaryOf(await loadVersion(context, target.datasetVersionId));
    const { name } = await loadDatasetRow(context, datasetId);
    const dataset = await context.compute("slice", {
      ...target,
      window: { start: timeIn(start, clock, "start"), end: timeIn(end, clock, "end") },
      sequence: sequence ?? undefined,
      labels: { name, ...checkLabels(labels) },
      createdById: context.principal.userId,
    });
    return { dataset };
  },
});
