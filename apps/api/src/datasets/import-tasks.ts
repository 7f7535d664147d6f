import { counted, InputError } from "@aftershock/base";
import {
  countEvents,
  type DataSource,
  type LoadedData,
  previewData,
  type ReadOptions,
  type ReadProgress,
  type ReadReport,
  readAppended,
  readData,
  sameReading,
  withoutRepeatedIds,
} from "@aftershock/events";
import {
  announceChange,
  createDataset,
  type Database,
  type Prisma,
  type Provenance,
  recordActivity,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { type AppendChoices, type Outcome, outcomeColumns, storeAppended } from "./append-task";
import { LONG_TRANSACTION, loadGrowing, newestVersion } from "./growing-dataset";
import { recoverIds, withIdColumn } from "./released-ids";
import { previewedBytes, withFiles } from "./upload-files";

export interface ImportRequest extends AppendChoices {
  id: string;
  projectId: string;
  uploadIds: string[];
  options: ReadOptions;
  createdById: string;
  /** The dataset to append to. Without it a new one is made, with `labels`. */
  datasetId?: string;
  labels?: { name?: string; description?: string; tags?: string[] };
}

type File = DataSource & { name: string };
type Storing = (db: Database) => Promise<Outcome>;

/** Of the progress bar, the share that stands for reading. The rest is for storing. */
const READING_SHARE = 0.8;

/** With `datasetId`, the file is read as an append to that dataset would read it. */
export function previewTask(
  { ids, options, datasetId }: { ids: string[]; options: ReadOptions; datasetId?: string },
  workspace: Workspace,
): ReturnType<typeof previewData> {
  return withFiles(workspace, ids, previewedBytes, async (files) => {
    if (!datasetId) return previewData(files, options);
    const [file] = files;
    const newest = await newestVersion(workspace, datasetId);
    const dataset = await withIdColumn(workspace, newest, await loadGrowing(workspace, newest));
    const reading = await sameReading(file, dataset, options);
    const preview = await previewData(file, reading.options);
    return { ...preview, warnings: [...reading.warnings, ...preview.warnings] };
  });
}

/** The dataset, its chunks and the import's success are written in one transaction, so a failure leaves nothing. */
export async function importTask(request: ImportRequest, workspace: Workspace): Promise<void> {
  const { id, datasetId, uploadIds } = request;
  const store = await withFiles(
    workspace,
    uploadIds,
    () => Infinity,
    (files) => (datasetId ? readAppend(datasetId, files[0], request, workspace) : readNew(files, request, workspace)),
  );
  await workspace.store.db.$transaction(async (db) => {
    await db.import.update({ where: { id, status: "RUNNING" }, data: outcomeColumns(await store(db)) });
    await announceChange(db, id);
  }, LONG_TRANSACTION);
}

async function readNew(files: File[], request: ImportRequest, workspace: Workspace): Promise<Storing> {
  const { id, projectId, uploadIds, options, createdById, labels } = request;
  const control = { onProgress: progressReporter(workspace.store.db, id) };
  const loaded = await readData(files.length === 1 ? files[0] : files, options, control);
  const { report, ...data } = options.eventId === undefined ? loaded : withOneEventPerId(loaded);
  if (countEvents(data.log) === 0) throw new InputError("The file holds no events. Check it and the options.");
  const name = files[0].name.replace(/(?<=.)\.\w+(\.gz)?$/i, "");
  const { warnings } = report;
  const provenance = { createdById, uploadIds, warnings, ...readWith(options, report) };
  return async (db) => {
    const { dataset, version } = await createDataset(db, { name, ...labels, projectId, ...provenance }, data);
    await recordActivity(db, { action: "dataset.created", subject: dataset, projectId, actorId: createdById });
    return { version, addedEvents: version.eventCount, skippedEvents: 0, revisedEvents: 0, warnings };
  };
}

/** A stream that is split by time keeps its repeats, since its parts are counted in events. */
function withOneEventPerId(loaded: LoadedData): LoadedData {
  const { log, dropped } = withoutRepeatedIds(loaded.log);
  if (dropped === 0 || loaded.partition?.by === "time") return loaded;
  const warning = `Left out ${counted(dropped, "event")} whose id comes again. The last event with each id was kept.`;
  return { ...loaded, log, report: { ...loaded.report, warnings: [...loaded.report.warnings, warning] } };
}

async function readAppend(
  datasetId: string,
  file: File,
  request: ImportRequest,
  workspace: Workspace,
): Promise<Storing> {
  const { id, uploadIds, options: stated, createdById, allNew, allowDistant } = request;
  const newest = await newestVersion(workspace, datasetId);
  const dataset = await loadGrowing(workspace, newest);
  const recovered = await recoverIds(workspace, newest, dataset);
  const control = { onProgress: progressReporter(workspace.store.db, id) };
  const { log, report, options, warnings } = await readAppended(recovered?.dataset ?? dataset, file, stated, control);
  const namesIds = stated.eventId !== undefined && stated.eventId !== "none";
  return (db) =>
    storeAppended(db, workspace, {
      datasetId,
      incoming: () => log,
      recovered,
      choices: { allNew, allowDistant, idsAreGiven: namesIds || undefined },
      idColumn: namesIds ? stated.eventId : undefined,
      provenance: { createdById, uploadIds, warnings, ...readWith(options, report) },
    });
}

function readWith(options: ReadOptions, report: ReadReport | undefined): Provenance {
  const { warnings: _, ...readReport } = report ?? {};
  return { readOptions: options, readReport: report && (readReport as Prisma.InputJsonObject) };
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
