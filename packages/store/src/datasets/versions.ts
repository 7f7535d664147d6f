import { countEvents, type EventData, type EventLog, type ReadOptions } from "@aftershock/events";
import { announceChange } from "../execution/changes";
import type { Dataset, DatasetVersion, Prisma } from "../generated/client";
import type { Database } from "../store";
import { checkTags, checkText } from "../text";
import { encodeChunks } from "./chunks";
import { placeInList } from "./listing";
import { type ChunkRanges, chunkRangesOf } from "./load-dataset";
import { endsPack, packChunks, type Query } from "./packs";
import { type Piece, piecesBetween } from "./pieces";
import { summarizeVersion, summaryOf, type VersionSummary } from "./version-summary";

/** Where a version's events came from. */
export interface Provenance {
  createdById?: string | null;
  uploadIds?: string[];
  readOptions?: Prisma.InputJsonObject;
  readReport?: Prisma.InputJsonObject;
  warnings?: string[];
}

/** What appends are read with in place of the first file's options. */
export type AppendSettings = Pick<ReadOptions, "timezone" | "eventId">;

/** How a version differs from the one before it. */
export interface Change
  extends Provenance,
    Pick<DatasetVersion, "change">,
    Partial<Pick<DatasetVersion, "note" | "addedEvents" | "skippedEvents" | "revisedEvents" | "removedEvents">> {
  appendOptions?: AppendSettings;
}

type Place = Pick<DatasetVersion, "datasetId" | "number">;
type Contents = { eventCount: number; sequenceCount: number; summary: VersionSummary };

/**
 * Loading takes time for each chunk in a chain of differences, so now and then all events are written anew. A larger
 * dataset waits longer, which keeps the cost in storage at that of a few hundred events for each chunk.
 */
const LONGEST_CHAIN = 1000;
const EVENTS_PER_LINK = 500;

export interface NewDataset extends Provenance {
  projectId: string;
  name: string;
  description?: string;
  tags?: string[];
}

/** Stores a dataset with its first version. Call it in a transaction, so that a failure leaves nothing. */
export async function createDataset(
  db: Database,
  { projectId, name, description = "", tags = [], ...provenance }: NewDataset,
  data: EventData,
): Promise<{ dataset: Dataset; version: DatasetVersion }> {
  const dataset = await db.dataset.create({
    data: {
      projectId,
      name: checkText("name", name),
      description: checkText("description", description),
      tags: checkTags(tags),
      createdById: provenance.createdById,
    },
  });
  const chunkRanges = await writeChunks(db, { datasetId: dataset.id, number: 1 }, data.log.sequences, []);
  const change = { change: "IMPORTED", addedEvents: countEvents(data.log), appendOptions: {}, ...provenance } as const;
  const version = await insertVersion(db, { datasetId: dataset.id, number: 1, chunkRanges, ...describe(data) }, change);
  return { dataset, version };
}

/** The newest version, which stays so until the transaction ends: changes to one dataset take turns. */
export async function lockNewestVersion(db: Database, datasetId: string): Promise<DatasetVersion> {
  await db.$executeRaw`SELECT FROM "Dataset" WHERE id = ${datasetId} FOR NO KEY UPDATE`;
  return db.datasetVersion.findFirstOrThrow({ where: { datasetId }, orderBy: { number: "desc" } });
}

/** Makes `after` the version that follows `newest`, whose events are `before`. As a rule only the difference is written. */
export async function addVersion(
  db: Database,
  newest: DatasetVersion,
  { before, after }: { before: EventLog; after: EventData },
  change: Change,
): Promise<DatasetVersion> {
  const place = { datasetId: newest.datasetId, number: newest.number + 1 };
  const ranges = chunkRangesOf(newest);
  const links = await db.eventChunk.count({ where: { datasetId: newest.datasetId, version: { gte: ranges[0][0] } } });
  const isShort = links < Math.max(LONGEST_CHAIN, newest.eventCount / EVENTS_PER_LINK);
  const pieces = isShort ? piecesBetween(before.sequences, after.log.sequences) : undefined;
  const chunkRanges = await writeChunks(db, place, pieces ?? after.log.sequences, pieces ? ranges : []);
  const appendOptions = appendOptionsOf(newest);
  const contents = describe(after);
  const { covariateTableId } = summaryOf(newest);
  const row = { ...place, chunkRanges, ...contents, summary: { ...contents.summary, covariateTableId } };
  const version = await insertVersion(db, row, { appendOptions, ...change }, { newest, isChained: Boolean(pieces) });
  if (endsPack(version)) await packChunks(queryOf(db), version);
  return version;
}

/** Makes a version with the events and the calendar of `earlier` follow `newest`. It shares that one's chunks. */
export function restoreVersion(
  db: Database,
  newest: DatasetVersion,
  earlier: DatasetVersion,
  change: Change,
): Promise<DatasetVersion> {
  const { datasetId, eventCount, sequenceCount } = earlier;
  const contents = { eventCount, sequenceCount, summary: summaryOf(earlier), chunkRanges: chunkRangesOf(earlier) };
  const appendOptions = appendOptionsOf(earlier);
  const row = { datasetId, number: newest.number + 1, ...contents };
  return insertVersion(db, row, { appendOptions, ...change }, { newest, isChained: false });
}

/** Makes a version follow `newest` that has the same events, and another table of covariates or none. */
export function setCovariateTable(
  db: Database,
  newest: DatasetVersion,
  covariateTableId: string | undefined,
  change: Change,
): Promise<DatasetVersion> {
  return restoreVersion(db, newest, { ...newest, summary: { ...summaryOf(newest), covariateTableId } }, change);
}

/** Undefined for the versions of 0.1.0, and those after them until one has settled whether the events have ids. */
export function appendOptionsOf({ appendOptions }: DatasetVersion): AppendSettings | undefined {
  return (appendOptions ?? undefined) as AppendSettings | undefined;
}

/** Returns `ranges` with this version's own chunks added. */
async function writeChunks(
  db: Database,
  { datasetId, number }: Place,
  pieces: Piece[],
  ranges: ChunkRanges,
): Promise<ChunkRanges> {
  let index = 0;
  for (const bytes of encodeChunks(pieces)) {
    await db.$executeRaw`INSERT INTO "EventChunk" ("datasetId", version, index, bytes)
      VALUES (${datasetId}, ${number}, ${index++}, ${bytes})`;
  }
  return withOwnChunks(ranges, number);
}

export function withOwnChunks(ranges: ChunkRanges, number: number): ChunkRanges {
  const last = ranges.at(-1);
  return last?.[1] === number - 1 ? [...ranges.slice(0, -1), [last[0], number]] : [...ranges, [number, number]];
}

function describe(data: EventData): Contents {
  return {
    eventCount: countEvents(data.log),
    sequenceCount: data.log.sequences.length,
    summary: summarizeVersion(data),
  };
}

async function insertVersion(
  db: Database,
  row: Place & Contents & { chunkRanges: ChunkRanges },
  { uploadIds = [], ...change }: Change,
  before?: { newest: DatasetVersion; isChained: boolean },
): Promise<DatasetVersion> {
  const uploads = { connect: uploadIds.map((id) => ({ id })) };
  const made = { addedEvents: 0, ...change, createdAt: new Date() };
  const listing = before && placeInList(before.newest, made, before.isChained);
  const version = await db.datasetVersion.create({ data: { ...made, ...row, ...listing?.place, uploads } });
  if (!before) return version;
  if (listing?.listsPrevious)
    await db.datasetVersion.update({ where: { id: before.newest.id }, data: { listed: true } });
  const data = { latestVersion: row.number, updatedAt: version.createdAt };
  await db.dataset.update({ where: { id: row.datasetId }, data });
  await announceChange(db, row.datasetId);
  return version;
}

function queryOf(db: Database): Query {
  return (text, values) => db.$queryRawUnsafe(text, ...values);
}
