import { expect, it, onTestFinished } from "vitest";
import { migrate } from "../migrate";
import { createTestDatabase } from "../testing";
import { summaryOf } from "./version-summary";

it("gives every version of a dataset of 0.1.0 the zone that its first file was read in", async () => {
  const store = await createTestDatabase({ migrated: false });
  onTestFinished(store.close);
  await migrate(store.url, { only: ["0_initial"] });
  await store.pool.query(`ALTER TABLE "DatasetVersion" DROP CONSTRAINT "DatasetVersion_datasetId_fkey"`);
  const dates = { kind: "date", unit: "day" };
  const versions = [
    ["a", 1, dates, { timezone: "Asia/Tokyo" }],
    ["a", 2, dates, { timezone: "Europe/Rome" }],
    ["b", 1, dates, {}],
    ["c", 1, { kind: "number" }, { timezone: "Asia/Tokyo" }],
  ] as const;
  for (const [datasetId, number, clock, options] of versions) {
    await store.pool.query(
      `INSERT INTO "DatasetVersion" (id, "datasetId", number, "eventCount", "sequenceCount", "addedEvents", summary, "readOptions")
       VALUES ($1, $2, $3, 0, 0, 0, $4, $5)`,
      [datasetId + number, datasetId, number, { clock }, options],
    );
  }
  await migrate(store.url);
  const migrated = await store.db.datasetVersion.findMany({ orderBy: { id: "asc" } });
  expect(migrated.map((version) => [version.change, summaryOf(version).clock])).toEqual([
    ["IMPORTED", { ...dates, zone: "Asia/Tokyo" }],
    ["APPENDED", { ...dates, zone: "Asia/Tokyo" }],
    ["IMPORTED", dates],
    ["IMPORTED", { kind: "number" }],
  ]);
});
