import type { Dataset, DatasetVersion } from "@aftershock/store";
import type { Context } from "../graphql/context";
import { loadDatasetRow } from "./dataset";
import { loadVersion } from "./dataset-version";

// For links from work on a dataset that another team shared, and may since have taken back.

export async function visibleDataset(context: Context, id: string): Promise<Dataset | null> {
  return (await context.may("dataset:read", id)) ? loadDatasetRow(context, id) : null;
}

export async function visibleVersion(context: Context, id: string): Promise<DatasetVersion | null> {
  return (await context.may("datasetVersion:read", id)) ? loadVersion(context, id) : null;
}
