import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@aftershock/base";
import {
  alignLog,
  countEvents,
  type DataSource,
  type EventLog,
  mergeEvents,
  OTHER_MARK,
  parseReadOptions,
  previewData,
  type ReadOptions,
  type ReadProgress,
  readData,
} from "@aftershock/events";
import {
  announceChange,
  createDataset,
  type Database,
  type DatasetVersion,
  type Prisma,
  type Provenance,
  readUpload,
  recordActivity,
  writeVersion,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { type GivenEvent, logOfEvents } from "./given-events";

export interface ImportRequest {
  id: string;
  projectId: string;
  uploadIds: string[];
  options: ReadOptions;
  createdById: string;
  /** The dataset to append to. Without it a new one is made, with `labels`. */
  datasetId?: string;
  labels?: { name?: string; description?: string; tags?: string[] };
}

export interface Stored {
  version: DatasetVersion;
  addedEvents: number;
  skippedEvents: number;
}

const LONG_TRANSACTION = { timeout: 3_600_000 };
/** Of the progress bar, the share that stands for reading. The rest is for storing. */
const READING_SHARE = 0.8;
const PREVIEWED_BYTES = 8 * 2 ** 20;

export function previewTask(
  { id, options }: { id: string; options: ReadOptions },
  workspace: Workspace,
): ReturnType<typeof previewData> {
  // Text can be read from its head alone, whereas workbooks and Parquet keep their index at the end.
  const needed = (name: string) => (/\.(csv|tsv|txt|jsonl|ndjson)$/i.test(name) ? PREVIEWED_BYTES : Infinity);
  return withFiles(workspace, [id], needed, ([file]) => previewData(file, options));
}

/** The dataset, its chunks and the import's success are written in one transaction, so a failure leaves nothing. */
export async function importTask(request: ImportRequest, workspace: Workspace): Promise<void> {
  const { id, projectId, datasetId, uploadIds, options, createdById, labels } = request;
  const { db } = workspace.store;
  const { report, name, ...data } = await withFiles(
    workspace,
    uploadIds,
    () => Infinity,
    async (files) => ({
      ...(await readData(files.length === 1 ? files[0] : files, options, { onProgress: progressReporter(db, id) })),
      name: files[0].name.replace(/(?<=.)\.\w+(\.gz)?$/i, ""),
    }),
  );
  if (countEvents(data.log) === 0) throw new InputError("The file holds no events. Check it and the options.");
  const { warnings, ...readReport } = report as unknown as Prisma.InputJsonObject & { warnings: string[] };
  const provenance = { createdById, uploadIds, readOptions: options, readReport, warnings };
  await db.$transaction(async (tx) => {
    const create = async (): Promise<Stored> => {
      const { dataset, version } = await createDataset(tx, { name, ...labels, projectId, ...provenance }, data);
      await recordActivity(tx, { action: "dataset.created", subject: dataset, projectId, actorId: createdById });
      return { version, addedEvents: version.eventCount, skippedEvents: 0 };
    };
    const { version, ...counts } = await (datasetId
      ? append(tx, workspace, datasetId, () => data.log, provenance)
      : create());
    await tx.import.update({
      where: { id, status: "RUNNING" },
      data: { status: "SUCCEEDED", progress: 1, datasetVersionId: version.id, ...counts },
    });
    await announceChange(tx, id);
  }, LONG_TRANSACTION);
}

export function appendEventsTask(
  { datasetId, events, createdById }: { datasetId: string; events: GivenEvent[]; createdById: string },
  workspace: Workspace,
): Promise<Stored> {
  const incoming = (log: EventLog) => logOfEvents(events, log);
  return workspace.store.db.$transaction(
    (tx) => append(tx, workspace, datasetId, incoming, { createdById }),
    LONG_TRANSACTION,
  );
}

/** Appends to one dataset take turns, so that each sees the events of the one before. */
async function append(
  db: Database,
  workspace: Workspace,
  datasetId: string,
  incoming: (existing: EventLog) => EventLog,
  provenance: Provenance,
): Promise<Stored> {
  await db.$executeRaw`SELECT FROM "Dataset" WHERE id = ${datasetId} FOR NO KEY UPDATE`;
  const latest = await db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
  const first = await db.datasetVersion.findFirstOrThrow({ where: { datasetId, number: 1 } });
  const existing = await workspace.data(latest.id);
  const { minMarkCount, maxMarks } = parseReadOptions(first.readOptions);
  const foldsRareMarks = (minMarkCount ?? maxMarks) && existing.log.marks.includes(OTHER_MARK);
  const given = incoming(existing.log);
  const { log, added, skipped } = mergeEvents(existing.log, foldsRareMarks ? alignLog(given, existing.log) : given);
  const addedEvents = countEvents(added);
  if (addedEvents === 0) return { version: latest, addedEvents, skippedEvents: skipped };

  const merged = new Map(log.sequences.map((sequence) => [sequence.id, sequence]));
  const sequences = added.sequences.map((sequence) => {
    const { window, history } = merged.get(sequence.id) ?? sequence;
    return { ...sequence, window, history };
  });
  const unsplit = "The train, dev and test parts do not cover the new events, so runs split this version afresh.";
  const warnings = [...(provenance.warnings ?? []), ...(existing.partition ? [unsplit] : [])];
  const number = latest.number + 1;
  const events = { whole: { log }, added: { ...added, sequences }, skipped };
  const version = await writeVersion(db, { datasetId, number }, events, { ...provenance, warnings });
  const dataset = await db.dataset.update({
    where: { id: datasetId },
    data: { latestVersion: number, updatedAt: new Date() },
  });
  await recordActivity(db, {
    action: "dataset.appended",
    subject: dataset,
    projectId: dataset.projectId,
    actorId: provenance.createdById,
    detail: `${addedEvents.toLocaleString("en-US")} new, version ${number}`,
  });
  return { version, addedEvents, skippedEvents: skipped };
}

function progressReporter(db: Database, id: string): (progress: ReadProgress) => Promise<void> {
  let reportedAt = Date.now();
  return async ({ bytes, totalBytes }) => {
    if (Date.now() - reportedAt < 200) return;
    reportedAt = Date.now();
    const progress = READING_SHARE * Math.min(1, bytes / Math.max(1, totalBytes));
    await db.import.updateMany({ where: { id, progress: { lt: progress } }, data: { progress } });
    await announceChange(db, id);
  };
}

/** Copies at least the `needed` bytes of each upload to a file that lasts until `use` settles. */
async function withFiles<Result>(
  { store, folder: parent }: Workspace,
  ids: string[],
  needed: (name: string) => number,
  use: (files: (DataSource & { name: string })[]) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(parent, "uploads-"));
  try {
    const files = [];
    for (const id of ids) {
      const { name } = await store.db.upload.findUniqueOrThrow({ where: { id } });
      files.push({ name, path: join(folder, id) });
      await pipeline(readUpload(store, id, needed(name)), createWriteStream(join(folder, id)));
    }
    return await use(files);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
