import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import { loadDatasetRow } from "../datasets/dataset";
import { findVersion } from "../datasets/dataset-version";
import type { Types } from "../graphql/builder";
import type { Context } from "../graphql/context";

/** The events to work on, and the project that the work goes in. */
interface DatasetChoice {
  datasetId: string;
  version: number | null | undefined;
  projectId: string | null | undefined;
}

export function datasetArgs(arg: ArgBuilder<Types>): {
  [Name in keyof DatasetChoice]: ArgumentRef<Types, DatasetChoice[Name]>;
} {
  return {
    datasetId: arg.id({ required: true, permission: "dataset:use", description: "The dataset." }),
    version: arg.int({ description: "The number of its version. By default, the newest." }),
    projectId: arg.id({
      permission: "project:edit",
      description: "Where the result goes. By default the dataset's project, so a shared dataset needs it.",
    }),
  };
}

export async function onDataset(
  context: Context,
  choice: Pick<DatasetChoice, "datasetId"> & Partial<DatasetChoice>,
): Promise<{ projectId: string; datasetVersionId: string }> {
  const dataset = await loadDatasetRow(context, choice.datasetId);
  const projectId = choice.projectId ?? dataset.projectId;
  await context.require("project:edit", projectId, "projectId");
  return { projectId, datasetVersionId: (await findVersion(context, dataset, choice.version)).id };
}
