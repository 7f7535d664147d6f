// 0.1.0 kept no ids of events, but it kept the files. A dataset of its time learns its ids from them when it next grows.

import { InputError } from "@aftershock/base";
import {
  type EventLog,
  type GrowingData,
  learnIds,
  previewData,
  readAppended,
  repeatsIds,
  streamsOf,
  windowsOf,
} from "@aftershock/events";
import { appendOptionsOf, type DatasetVersion, type Prisma } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { previewedBytes, withFiles } from "./upload-files";

/** At most this many files of the import are read again, and as many of the latest appends. */
const MOST_FILES = 50;

export interface RecoveredIds {
  /** The version whose events have learnt them. */
  versionId: string;
  dataset: GrowingData;
  /** Undefined if the files have no ids. */
  column?: string;
}

/** Undefined for a dataset that has no need of it. */
export async function recoverIds(
  workspace: Workspace,
  newest: DatasetVersion,
  dataset: GrowingData,
): Promise<RecoveredIds | undefined> {
  if (appendOptionsOf(newest) !== undefined) return undefined;
  const { datasetId } = newest;
  const none = { versionId: newest.id, dataset };
  const named = await withIdColumn(workspace, newest, dataset);
  if (named === dataset) return none;
  const uploadsOf = (number: Prisma.IntFilter) =>
    workspace.store.db.upload.findMany({
      where: { versions: { some: { datasetId, number } } },
      orderBy: { createdAt: "desc" },
      take: MOST_FILES,
    });
  let streams: EventLog = streamsOf(dataset);
  for (const { id } of [...(await uploadsOf({ equals: 1 })), ...(await uploadsOf({ gt: 1 }))]) {
    try {
      const { log } = await withFiles(
        workspace,
        [id],
        () => Infinity,
        ([file]) => readAppended(named, file),
      );
      if (log) streams = learnIds(streams, log);
    } catch (error) {
      // A file that was appended with options of its own may not read as the first. Its events stay without ids.
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (repeatsIds(streams)) return none;
  return { ...none, column: named.report?.columns.eventId, dataset: { ...named, log: windowsOf(streams, dataset) } };
}

/** `dataset` with the column of ids that its first file proves to have. Itself if there is none, or no need to look. */
export async function withIdColumn(
  workspace: Workspace,
  newest: DatasetVersion,
  dataset: GrowingData,
): Promise<GrowingData> {
  const { report } = dataset;
  if (appendOptionsOf(newest) !== undefined || !report) return dataset;
  const where = { versions: { some: { datasetId: newest.datasetId, number: 1 } } };
  const upload = await workspace.store.db.upload.findFirst({ where });
  if (!upload) return dataset;
  const options = { ...report.columns, ...dataset.options };
  const { columns } = await withFiles(workspace, [upload.id], previewedBytes, ([file]) => previewData(file, options));
  const { eventId } = columns;
  return eventId === undefined
    ? dataset
    : { ...dataset, report: { ...report, columns: { ...report.columns, eventId } } };
}
