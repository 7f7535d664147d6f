import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { startTestApi } from "@aftershock/api/testing";
import { loadDataset, restoreBackup } from "@aftershock/store";
import { createTestDatabase } from "@aftershock/store/testing";
import { expect, onTestFinished, test } from "vitest";
import { RELEASES, type Recording, readChecksums } from "./testing/recording";

test.each(readdirSync(RELEASES))(
  "a database of release %s opens, and gives the answers that it gave",
  async (release) => {
    const store = await createTestDatabase({ migrated: false });
    onTestFinished(store.close);
    await restoreBackup(store.url, join(RELEASES, release, "database.backup"));
    const api = await startTestApi({ store });
    onTestFinished(api.close);

    // A prediction is computed afresh, and its last digits depend on the processor.
    const { checksums, answers }: Recording = JSON.parse(
      readFileSync(join(RELEASES, release, "recording.json"), "utf8"),
      (key, value) => (key === "expectedWait" ? expect.closeTo(value, 2) : value),
    );
    expect(await readChecksums(store), "A released migration must stay as it is. Add another.").toMatchObject(
      checksums,
    );
    const reader = await api.addUser({ teamId: (await store.db.project.findFirstOrThrow()).teamId });
    for (const { query, answer } of answers) expect(await reader.get(query), query).toEqual(answer);

    // Its datasets can still be corrected, on top of the chunks that it wrote.
    const version = await store.db.datasetVersion.findFirstOrThrow({
      orderBy: { number: "desc" },
      include: { dataset: { include: { project: true } } },
    });
    const { datasetId, number } = version;
    const editor = await api.addUser({ teamId: version.dataset.project.teamId, role: "EDITOR" });
    const { end: start } = await editor.get(`{ datasetVersion(id: "${version.id}") { end } }`);
    const removed = await editor.mutate("removeEvents", { datasetId, start }, "version { eventCount }");
    expect(removed.version.eventCount).toBe(version.eventCount - 1);
    const reverted = await editor.mutate("revertDataset", { datasetId, version: number }, "version { id }");
    expect((await loadDataset(store, reverted.version.id)).log).toEqual((await loadDataset(store, version.id)).log);
  },
);
