import { afterAll, expect, test } from "vitest";
import { createUser } from "../accounts/users";
import { createDataset } from "../datasets/versions";
import { createTestDatabase } from "../testing";
import { ChangeFeed } from "./changes";
import type { Work } from "./engine";
import { HeldLease, LeaseLostError } from "./lease";
import { cancelWork } from "./work";

const store = await createTestDatabase();
const { db } = store;
afterAll(() => store.close());

const { team } = await createUser(db, { email: "researcher@example.org" });
const { id: projectId } = await db.project.create({ data: { teamId: team.id, name: "Leases" } });
const sequences = [{ id: "0", times: Float64Array.of(1, 2), marks: new Int32Array(2) }];
const { version } = await createDataset(
  db,
  { projectId, name: "Two events" },
  { log: { sequences, marks: ["event"], clock: { kind: "number" } } },
);

async function newRun(): Promise<Work<"run">> {
  const fit = { name: "run", model: "poisson", objective: "mle", options: {}, seed: 0 };
  const { id } = await db.run.create({
    data: { ...fit, projectId, datasetId: version.datasetId, datasetVersionId: version.id },
  });
  return { kind: "run", id };
}

async function take(work: Work<"run">): Promise<HeldLease> {
  return (await HeldLease.take(store, work, "fit")) ?? expect.unreachable("The run has ended.");
}

const lapse = (): Promise<unknown> => db.lease.updateMany({ data: { heldUntil: new Date(0) } });
const setEpoch = (lease: HeldLease, epoch: number): Promise<unknown> =>
  lease.write((tx) => tx.run.update({ where: { id: lease.work.id }, data: { epoch } }));

test("of many workers that reach for a run at once, one gets it", async () => {
  const run = await newRun();
  const tries = await Promise.allSettled(Array.from({ length: 6 }, () => take(run)));
  expect(tries.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
});

test("a worker that has been replaced can neither write, renew nor release", async () => {
  const run = await newRun();
  const frozen = await take(run);
  await lapse();
  const successor = await take(run);
  await setEpoch(successor, 7);
  await expect(setEpoch(frozen, 2)).rejects.toThrow(LeaseLostError);
  expect(await frozen.renew()).toBe(false);
  await frozen.release({ counted: true });
  expect(await successor.renew()).toBe(true);
  expect(await db.run.findUnique({ where: { id: run.id } })).toMatchObject({ epoch: 7 });
});

test("tries count up until progress is saved, and a hand-over is not counted", async () => {
  const run = await newRun();
  await (await take(run)).release({ counted: true });
  await (await take(run)).release({ counted: false });
  const third = await take(run);
  expect(third.tries).toBe(2);
  await third.write(async () => {}, { savesProgress: true });
  await lapse();
  expect((await take(run)).tries).toBe(2);
});

test("cancelling takes the lease away at once, and is heard after Postgres has dropped the listener", async () => {
  const run = await newRun();
  const lease = await take(run);
  const feed = await ChangeFeed.open(store.url);
  const changes = feed.watch(run.id);
  await changes.next();
  await store.pool.query("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE query LIKE 'LISTEN %'");
  await changes.next();

  expect(await cancelWork(db, run)).toBe(true);
  expect(await changes.next()).toMatchObject({ done: false });
  await expect(setEpoch(lease, 1)).rejects.toThrow(LeaseLostError);
  expect(await HeldLease.take(store, run, "fit")).toBeUndefined();
  expect(await cancelWork(db, run)).toBe(false);
  await feed.close();
});
