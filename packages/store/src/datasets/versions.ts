import { countEvents, type EventData, type EventLog, type EventSequence } from "@aftershock/events";
import type { Dataset, DatasetVersion, Prisma } from "../generated/client";
import type { Database, Store } from "../store";
import { checkTags, checkText } from "../text";
import { decodeChunk, encodeChunks, joinPieces } from "./chunks";
import { summarizeVersion, summaryOf } from "./version-summary";

/** Where a version's events came from. */
export interface Provenance {
  createdById?: string | null;
  uploadIds?: string[];
  readOptions?: Prisma.InputJsonObject;
  readReport?: Prisma.InputJsonObject;
  warnings?: string[];
}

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
  const version = await writeVersion(
    db,
    { datasetId: dataset.id, number: 1 },
    { whole: data, added: data.log },
    provenance,
  );
  return { dataset, version };
}

/** Writes chunks for the `added` events alone, and describes the `whole`. */
export async function writeVersion(
  db: Database,
  { datasetId, number }: { datasetId: string; number: number },
  { whole, added, skipped = 0 }: { whole: EventData; added: EventLog; skipped?: number },
  { uploadIds = [], ...provenance }: Provenance,
): Promise<DatasetVersion> {
  let index = 0;
  for (const bytes of encodeChunks(added.sequences)) {
    await db.$executeRaw`INSERT INTO "EventChunk" ("datasetId", version, index, bytes)
      VALUES (${datasetId}, ${number}, ${index++}, ${bytes})`;
  }
  const { log } = whole;
  return db.datasetVersion.create({
    data: {
      ...provenance,
      datasetId,
      number,
      eventCount: countEvents(log),
      sequenceCount: log.sequences.length,
      summary: summarizeVersion(whole),
      addedEvents: countEvents(added),
      skippedEvents: skipped,
      uploads: { connect: uploadIds.map((id) => ({ id })) },
    },
  });
}

/** A version's events. With `partition`, they came already split. */
export async function loadDataset({ db, pool }: Store, versionId: string): Promise<EventData> {
  const version = await db.datasetVersion.findUniqueOrThrow({ where: { id: versionId } });
  const pieces: EventSequence[][] = [];
  let after = [0, 0];
  for (;;) {
    const { rows } = await pool.query<{ version: number; index: number; bytes: Buffer }>(
      `SELECT version, index, bytes FROM "EventChunk"
       WHERE "datasetId" = $1 AND version <= $2 AND (version, index) > ($3, $4) ORDER BY version, index LIMIT 16`,
      [version.datasetId, version.number, ...after],
    );
    pieces.push(...rows.map((row) => decodeChunk(row.bytes)));
    if (rows.length < 16) break;
    after = [rows[15].version, rows[15].index];
  }
  const { marks, clock, space, unobserved, partition } = summaryOf(version);
  const log = {
    sequences: joinPieces(pieces.flat()),
    marks,
    clock,
    ...(space && { space }),
    ...(unobserved && { unobserved }),
  };
  return { log, ...(partition && { partition }) };
}
