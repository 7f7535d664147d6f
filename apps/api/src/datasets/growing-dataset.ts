import {
  clusterCentres,
  type EventData,
  type EventLog,
  type GrowingData,
  parseReadOptions,
  type ReadReport,
  streamsOf,
} from "@aftershock/events";
import {
  activityDetail,
  addVersion,
  appendOptionsOf,
  type Change,
  type Database,
  type DatasetVersion,
  type Provenance,
  recordActivity,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";

export const LONG_TRANSACTION = { timeout: 3_600_000 };

const ACTIONS = {
  IMPORTED: "dataset.created",
  APPENDED: "dataset.appended",
  REMOVED: "dataset.eventsRemoved",
  REVERTED: "dataset.reverted",
  CALENDAR: "dataset.calendarSet",
  COVARIATES: "dataset.covariatesSet",
} as const;

export function newestVersion({ store }: Workspace, datasetId: string): Promise<DatasetVersion> {
  return store.db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
}

/** A version's events, with how its dataset's first file was read and what has been settled since. */
export async function loadGrowing(workspace: Workspace, version: DatasetVersion): Promise<GrowingData & EventData> {
  const where = { datasetId_number: { datasetId: version.datasetId, number: 1 } };
  const first = await workspace.store.db.datasetVersion.findUniqueOrThrow({ where });
  const data = await workspace.data(version.id);
  const options = parseReadOptions(first.readOptions);
  const report = first.readReport as ReadReport | null;
  if (!report) return { ...data, options };
  const { timezone = report.settings.timezone, eventId = report.columns.eventId } = appendOptionsOf(version) ?? {};
  const shaping = { ...report.shaping };
  if (options.clusterMarks !== undefined && !shaping.centres) {
    // 0.1.0 did not keep the centres. The clustering is seeded, so the first version's events give them again.
    const log = streamsOf({ log: await workspace.log(first.id), options });
    shaping.centres = clusterCentres(log, options.clusterMarks);
  }
  return {
    ...data,
    options: options.eventId === undefined ? options : { ...options, eventId: eventId ?? options.eventId },
    report: { ...report, shaping, columns: { ...report.columns, eventId }, settings: { ...report.settings, timezone } },
  };
}

/**
 * How a dataset that is made of a part of this version reads appended files: as this one does. Nothing is passed on by
 * one that was cut, since a part holds its windows as plain sequences.
 */
export async function inheritedReading(workspace: Workspace, versionId: string): Promise<Provenance> {
  const version = await workspace.store.db.datasetVersion.findUniqueOrThrow({ where: { id: versionId } });
  const { options = {}, report } = await loadGrowing(workspace, version);
  if (!report || options.cut !== undefined) return {};
  const { start: _start, end: _end, unobserved: _unobserved, ...readOptions } = options;
  const { header, columns, settings, shaping } = report;
  return { readOptions, readReport: { header, columns, settings, shaping: { ...shaping } } };
}

/** Stores a changed log as the version after `newest`, and adds to the activity log. */
export async function storeChange(
  db: Database,
  newest: DatasetVersion,
  { before, log }: { before: EventData; log: EventLog },
  change: Change,
): Promise<DatasetVersion> {
  const { partition } = before;
  const keepsSplit =
    log.sequences.length === before.log.sequences.length &&
    !change.addedEvents &&
    (partition?.by === "sequence" || !change.removedEvents);
  const unsplit = "The train, dev and test parts no longer fit the events, so runs split this version afresh.";
  const warnings = [...(change.warnings ?? []), ...(partition && !keepsSplit ? [unsplit] : [])];
  const after = { log, ...(keepsSplit && { partition }) };
  return recordChange(db, await addVersion(db, newest, { before: before.log, after }, { ...change, warnings }));
}

export async function recordChange(db: Database, version: DatasetVersion): Promise<DatasetVersion> {
  const detail = activityDetail(version);
  if (detail === undefined) return version;
  const dataset = await db.dataset.findUniqueOrThrow({ where: { id: version.datasetId } });
  await recordActivity(db, {
    action: ACTIONS[version.change],
    subject: dataset,
    projectId: dataset.projectId,
    actorId: version.createdById,
    detail,
  });
  return version;
}
