import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, onTestFinished } from "vitest";
import type { Journeys } from "../testing/journey";

const logOf = (month: number): string =>
  `2024-0${month}-05 09:30:00,250 INFO [main] started\n2024-0${month}-20 10:00:00,000 ERROR [main] lost a, b\n\tat Link.read\n`;

export default {
  async "a folder of logs is one dataset, and a zip of later ones is appended"(site) {
    const folder = await mkdtemp(join(tmpdir(), "logs-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    await mkdir(join(folder, "old"));
    for (const month of [1, 2, 3, 4])
      await writeFile(join(folder, month < 3 ? "old" : "", `${month}.log`), logOf(month));
    await writeFile(join(folder, "README.md"), "Our logs");

    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.visit(`/projects/${await api.mutate("createProject", { name: "Logs" }, "project")}/datasets/new`);
    const choosing = visitor.page.waitForEvent("filechooser");
    await visitor.click("Choose a folder");
    await (await choosing).setFiles(folder);
    await visitor.see(/Read 4 files as one table/);
    await visitor.check();
    await visitor.fill({ "Dataset name": "Server" });
    await visitor.click("Import");
    expect((await visitor.table("Marks")).map((row) => row.slice(0, 2))).toEqual([
      ["ERROR", "4"],
      ["INFO", "4"],
    ]);

    await visitor.click("Append");
    const later = zipSync({ "4.log": Buffer.from(logOf(4)), "5.log": Buffer.from(logOf(5)) });
    await visitor.page
      .getByLabel("Event file")
      .setInputFiles({ name: "later.zip", mimeType: "application/zip", buffer: Buffer.from(later) });
    await visitor.click("Append events");
    await visitor.see("Imported 2 events, and skipped 2 already there.");
  },
} satisfies Journeys;
