// Small appends to one dataset share a transaction, and all their rows are written by one prepared statement.

import { randomUUID } from "node:crypto";
import { InputError } from "@aftershock/base";
import type pg from "pg";
import { CHANGE_CHANNEL } from "../execution/changes";
import type { Activity, Dataset, DatasetVersion, IdempotencyKey, Import } from "../generated/client";
import type { Store } from "../store";
import { encodeChunk } from "./chunks";
import type { Growth } from "./held-dataset";
import { placeInList } from "./listing";
import { chunkRangesOf } from "./load-dataset";
import { endsPack, packChunks } from "./packs";
import { withOwnChunks } from "./versions";

/** How long to wait for a dataset that an import or a correction has locked. */
const LOCK_WAIT_MS = 100;
const LOCK_NOT_AVAILABLE = "55P03";

/**
 * Planning these statements costs more than running them, so their plans are kept. A feed meanwhile makes its tables a
 * thousand times larger, so those must not be plans for small tables.
 */
const BEGIN = `BEGIN; SET LOCAL lock_timeout = ${LOCK_WAIT_MS};
  SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_seqscan = off`;

/** `isFresh` is false if it had to wait for another's commit, whose keys it has then not seen. */
const LOCK = `
  SELECT d.id, d.name, d."projectId", d."latestVersion", p."teamId",
    d."latestVersion" = (SELECT "latestVersion" FROM "Dataset" WHERE id = $1) AS "isFresh",
    (SELECT coalesce(json_agg(wanted), '[]') FROM unnest($2::text[], $3::text[]) AS wanted("userId", key)
      WHERE EXISTS (SELECT FROM "IdempotencyKey" WHERE "userId" = wanted."userId" AND key = wanted.key OFFSET 0)
    ) AS "usedKeys"
  FROM "Dataset" d JOIN "Project" p ON p.id = d."projectId" WHERE d.id = $1 FOR NO KEY UPDATE OF d`;

const insertInto = (table: string, rows: string): string =>
  `INSERT INTO "${table}" SELECT * FROM json_populate_recordset(NULL::"${table}", ${rows})`;

const WRITE = `
  WITH versions AS (${insertInto("DatasetVersion", "$2")}),
    claims AS (${insertInto("IdempotencyKey", "$3")}),
    outcomes AS (${insertInto("Import", "$4")}),
    chunks AS (
      INSERT INTO "EventChunk" ("datasetId", version, index, bytes)
      SELECT $1, version, 0, bytes FROM unnest($5::int[], $6::bytea[]) AS chunk(version, bytes)
    ),
    grown AS (UPDATE "Dataset" SET "latestVersion" = $7, "updatedAt" = $8 WHERE id = $1 AND "latestVersion" < $7 RETURNING id)
  SELECT pg_notify('${CHANGE_CHANNEL}', id) FROM grown`;

export type LockedDataset = Pick<Dataset, "id" | "name" | "projectId" | "latestVersion"> & {
  teamId: string;
  /** Those of the batch's keys that have been used before. */
  usedKeys: Pick<Claim, "userId" | "key">[];
};

/** What a request's idempotency key is kept with. */
export type Claim = Pick<IdempotencyKey, "userId" | "key" | "fingerprint">;

type Counts = Pick<DatasetVersion, "addedEvents" | "skippedEvents" | "revisedEvents" | "warnings">;

/** Runs `append` and commits what it has added. Undefined, with nothing done, if other work holds the dataset. */
export async function inAppendBatch<Result>(
  { pool }: Store,
  datasetId: string,
  claims: Claim[],
  append: (batch: AppendBatch) => Promise<Result>,
): Promise<Result | undefined> {
  const connection = await pool.connect();
  let isBroken = false;
  try {
    await connection.query(BEGIN);
    const values = [datasetId, claims.map(({ userId }) => userId), claims.map(({ key }) => key)];
    const lock = async () =>
      (await connection.query<LockedDataset & { isFresh: boolean }>({ name: "append-lock", text: LOCK, values }))
        .rows[0];
    const dataset = await lock();
    if (!dataset) throw new InputError("The dataset has been deleted.");
    const batch = new AppendBatch(connection, dataset.isFresh ? dataset : await lock());
    const result = await append(batch);
    await batch.write();
    await connection.query("COMMIT");
    return result;
  } catch (error) {
    isBroken = await connection.query("ROLLBACK").then(
      () => false,
      () => true,
    );
    if ((error as pg.DatabaseError).code === LOCK_NOT_AVAILABLE) return undefined;
    throw error;
  } finally {
    connection.release(isBroken);
  }
}

export class AppendBatch {
  private readonly versions: DatasetVersion[] = [];
  private readonly chunks: Buffer[] = [];
  private readonly toList: string[] = [];
  private readonly activity: Activity[] = [];
  private readonly claims: IdempotencyKey[] = [];
  private readonly outcomes: Import[] = [];
  private readonly now = new Date();

  constructor(
    readonly connection: pg.PoolClient,
    readonly dataset: LockedDataset,
  ) {}

  addVersion(
    previous: DatasetVersion,
    { pieces, ...contents }: Growth,
    change: Counts & Pick<DatasetVersion, "removedEvents" | "note" | "createdById">,
  ): DatasetVersion {
    const number = previous.number + 1;
    const made = { ...change, change: "APPENDED", createdAt: this.now } as const;
    const { place, listsPrevious } = placeInList(previous, made, true);
    if (listsPrevious) this.toList.push(previous.id);
    const version: DatasetVersion = {
      ...made,
      ...place,
      ...contents,
      id: this.newId(),
      datasetId: previous.datasetId,
      number,
      readOptions: {},
      readReport: null,
      chunkRanges: withOwnChunks(chunkRangesOf(previous), number),
      appendOptions: previous.appendOptions,
    };
    this.versions.push(version);
    this.chunks.push(encodeChunk(pieces));
    return version;
  }

  addActivity(entry: Pick<Activity, "action" | "actorId" | "detail">): void {
    const { id: subjectId, name: subjectName, projectId, teamId } = this.dataset;
    this.activity.push({ ...entry, id: this.newId(), subjectId, subjectName, projectId, teamId, createdAt: this.now });
  }

  /** Keeps what a request came to, for a repeat with its key to find. */
  addOutcome(claim: Claim, { version, ...counts }: Counts & { version: DatasetVersion }): void {
    const id = this.newId();
    const { now: createdAt } = this;
    this.claims.push({ ...claim, resultId: id, createdAt });
    const ended = { status: "SUCCEEDED", progress: 1, error: null, errorField: null, updatedAt: createdAt } as const;
    const { projectId } = this.dataset;
    this.outcomes.push({ ...counts, ...ended, id, projectId, datasetVersionId: version.id, createdAt });
  }

  async write(): Promise<void> {
    const { connection, versions } = this;
    const run = (name: string, text: string, values: unknown[]) => connection.query({ name, text, values });
    if (versions.length + this.claims.length > 0) {
      const numbers = versions.map(({ number }) => number);
      const rows = [versions, this.claims, this.outcomes].map((each) => JSON.stringify(each));
      await run("append-write", WRITE, [this.dataset.id, ...rows, numbers, this.chunks, numbers.at(-1) ?? 0, this.now]);
    }
    if (this.activity.length > 0) {
      await run("append-activity", insertInto("Activity", "$1"), [JSON.stringify(this.activity)]);
    }
    for (const id of this.toList)
      await connection.query(`UPDATE "DatasetVersion" SET listed = true WHERE id = $1`, [id]);
    for (const version of versions.filter(endsPack)) {
      await packChunks(async (text, values) => (await connection.query(text, values)).rows, version);
    }
  }

  /** A UUID of version 7, as Prisma gives other rows. */
  private newId(): string {
    const time = this.now.getTime().toString(16).padStart(12, "0");
    return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
  }
}
