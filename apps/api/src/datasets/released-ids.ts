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
import { appendOptionsOf, type DatasetVersion } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { withFiles } from "./upload-files";

/** The first file is read again, and this many of the latest. */
const MOST_LATER_FILES = 50;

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
  if (appendOptionsOf(newest) !== undefined || !dataset.report) return undefined;
  const { db } = workspace.store;
  const { datasetId } = newest;
  const none = { versionId: newest.id, dataset };
  const first = await db.upload.findMany({ where: { versions: { some: { datasetId, number: 1 } } } });
  const later = await db.upload.findMany({
    where: { versions: { some: { datasetId, number: { gt: 1 } } } },
    orderBy: { createdAt: "desc" },
    take: MOST_LATER_FILES,
  });
  if (first.length === 0) return none;
  const options = { ...dataset.report.columns, ...dataset.options };
  const { columns } = await withFiles(
    workspace,
    [first[0].id],
    () => Infinity,
    ([file]) => previewData(file, options),
  );
  const column = columns.eventId;
  if (column === undefined) return none;

  const report = { ...dataset.report, columns: { ...dataset.report.columns, eventId: column } };
  let streams: EventLog = streamsOf(dataset);
  for (const { id } of [...first, ...later]) {
    try {
      const { log } = await withFiles(
        workspace,
        [id],
        () => Infinity,
        ([file]) => readAppended({ ...dataset, report }, file),
      );
      if (log) streams = learnIds(streams, log);
    } catch (error) {
      // A file that was appended with options of its own may not read as the first. Its events stay without ids.
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (repeatsIds(streams)) return none;
  return { ...none, column, dataset: { ...dataset, report, log: windowsOf(streams, dataset) } };
}
