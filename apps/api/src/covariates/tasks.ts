import {
  type Clock,
  type ColumnSummary,
  describeShortSpan,
  type ReadReport,
  readCovariates,
  summarizeAttributes,
} from "@aftershock/events";
import {
  type CovariateTableRow,
  type Database,
  FieldError,
  loadCovariateTable,
  saveCovariateTable,
  setCovariateTable,
  summaryOf,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { type Corrected, correct, corrected } from "../datasets/correction-tasks";
import { loadGrowing, recordChange } from "../datasets/growing-dataset";
import { withFiles } from "../datasets/upload-files";
import { requireRoom } from "../projects/room";

const MOST_TABLES = 10_000;

interface Request {
  datasetId: string;
  createdById: string;
  uploadId?: string;
  tableId?: string;
}

export async function attributesTask(
  { versionId }: { versionId: string },
  workspace: Workspace,
): Promise<ColumnSummary[]> {
  return summarizeAttributes(await workspace.log(versionId));
}

export function setCovariatesTask(request: Request, workspace: Workspace): Promise<Corrected> {
  const { datasetId, createdById, uploadId, tableId } = request;
  return correct(workspace, request, async (db, newest) => {
    if (!uploadId && tableId === summaryOf(newest).covariateTableId) {
      return { version: newest, removedEvents: 0, warnings: [] };
    }
    const { projectId } = await db.dataset.findUniqueOrThrow({ where: { id: datasetId } });
    const { log, report } = await loadGrowing(workspace, newest);
    const { row, warnings = [] } = uploadId
      ? await addTable(
          db,
          workspace,
          { uploadId, projectId, createdById },
          { clock: log.clock, settings: report?.settings },
        )
      : await findTable(db, tableId, projectId, log.clock);
    if (row) {
      const datasetIds = row.datasetIds.includes(datasetId) ? undefined : { push: datasetId };
      await db.covariateTable.update({ where: { id: row.id }, data: { datasetIds }, select: { id: true } });
      const short = describeShortSpan({ ...log, covariates: await loadCovariateTable(db, row.id, log.clock) });
      if (short) warnings.push(short);
    }
    const note = row ? `Covariates from ${row.name}` : "No covariates";
    const uploadIds = uploadId ? [uploadId] : [];
    const change = { change: "COVARIATES", note, warnings, uploadIds, createdById } as const;
    return corrected(await recordChange(db, await setCovariateTable(db, newest, row?.id, change)));
  });
}

interface Found {
  row?: CovariateTableRow;
  warnings?: string[];
}

async function addTable(
  db: Database,
  workspace: Workspace,
  { uploadId, ...owner }: { uploadId: string; projectId: string; createdById: string },
  frame: { clock: Clock; settings?: ReadReport["settings"] },
): Promise<Found> {
  const { projectId } = owner;
  if ((await db.upload.count({ where: { id: uploadId, projectId } })) === 0) {
    throw new FieldError("uploadId", "The file was uploaded to another project. Upload it to the dataset's.");
  }
  const { table, warnings } = await withFiles(
    workspace,
    [uploadId],
    () => Infinity,
    ([file]) => readCovariates(file, frame),
  );
  const count = () => db.covariateTable.count({ where: { projectId } });
  await requireRoom(db, projectId, { most: MOST_TABLES, things: "tables of covariates", count });
  return { row: await saveCovariateTable(db, owner, table, frame.clock), warnings };
}

async function findTable(db: Database, id: string | undefined, projectId: string, clock: Clock): Promise<Found> {
  if (id === undefined) return {};
  const row = await db.covariateTable.findFirst({ where: { id, projectId }, omit: { bytes: true } });
  if (!row) throw new FieldError("tableId", "The table is another project's. Upload its file to the dataset's.");
  const own = row.clock as Clock;
  if (own.kind !== clock.kind) {
    throw new FieldError(
      "tableId",
      `Only one of ${row.name} and the dataset has dates. Give both the same kind of time.`,
    );
  }
  const [read, wanted] = [own, clock].map((each) => (each.kind === "date" && each.zone) || "UTC");
  const warning =
    `Covariates: ${row.name} was read in another time zone, ${read}, than the events, which are in ${wanted}. ` +
    "If its times have no offset, upload it again for this dataset.";
  return { row, warnings: read === wanted ? [] : [warning] };
}
