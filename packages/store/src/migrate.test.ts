import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { afterAll, beforeAll, expect, it } from "vitest";
import { missingMigration } from "../../../prisma/missing-migration";
import { knownMigrations, migrate } from "./migrate";
import type { Store } from "./store";
import { createTestDatabase } from "./testing";

let store: Store;
let folder: string;
let applied: string[][];

beforeAll(async () => {
  store = await createTestDatabase({ migrated: false });
  folder = await mkdtemp(join(tmpdir(), "aftershock-migrations-"));
  await cp(productPath("prisma/migrations"), folder, { recursive: true });
  applied = await Promise.all([migrate(store.url), migrate(store.url), migrate(store.url)]);
});
afterAll(() => Promise.all([store.close(), rm(folder, { recursive: true })]));

async function addMigration(name: string, sql: string): Promise<void> {
  await mkdir(join(folder, name), { recursive: true });
  await writeFile(join(folder, name, "migration.sql"), sql);
}

it("applies each migration once when several servers start together", () => {
  expect(applied.flat()).toEqual(knownMigrations());
});

it("builds the very database that the Prisma schema describes: if not, run `npm run migration -- NAME`", async () => {
  expect(await missingMigration(store.url)).toBeUndefined();
});

it("leaves the database as it was when a migration fails", async () => {
  await addMigration("9_first", `ALTER TABLE "Team" DROP COLUMN "createdAt"`);
  await addMigration("9_second", "not SQL");
  await expect(migrate(store.url, { folder })).rejects.toThrow("9_second failed");
  expect(await store.db.team.findMany()).toEqual([]);
});

it("notices drift, and refuses a database that a newer release has migrated", async () => {
  await addMigration("9_second", "SELECT 1");
  expect(await migrate(store.url, { folder })).toEqual(["9_first", "9_second"]);
  expect(await missingMigration(store.url)).toMatch(/ADD COLUMN +"createdAt"/);
  await expect(migrate(store.url)).rejects.toThrow("Upgrade Aftershock");
});
