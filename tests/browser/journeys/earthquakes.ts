import { readFile } from "node:fs/promises";
import { productPath } from "@aftershock/base/installation";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

export default {
  async "a catalogue shows its completeness, and its map has the table by magnitude and outlasts a failure"(site) {
    const { api } = await site.owner();
    const projectId = await api.mutate("createProject", { name: "Catalogues" }, "project");
    const lines = (await readFile(productPath("examples/data/earthquakes.csv"), "utf8")).split("\n");
    const datasetId = await api.addDataset(projectId, lines.slice(0, 301).join("\n"));
    const runId = await api.mutate("startRun", { datasetId, model: "etas" }, "run");

    const visitor = await site.asOwner();
    const { page } = visitor;
    await visitor.visit(`/datasets/${datasetId}`);
    await visitor.see(/looks complete from magnitude .* b-value is/);

    expect((await api.ended("run", runId)).error).toBeNull();
    await visitor.visit(`/runs/${runId}/map`);
    await page.getByText("More options").click();
    await visitor.fill({ "Horizon (days)": "0.05", "Stand at": "2018-01-31T12:00", Magnitudes: "4, 5", Samples: "4" });
    await visitor.click("Draw the map");
    const rows = await visitor.table("Earthquakes to expect");
    expect(rows.slice(0, 2).map((row) => row.slice(0, 2))).toEqual([
      ["1 day", "4 or more"],
      ["1 day", "5 or more"],
    ]);
    await visitor.check();

    await page.reload();
    await expect.poll(() => page.getByLabel("Horizon (days)").inputValue()).toBe("0.05");
    expect(await page.getByLabel("Stand at").inputValue()).toContain("2018-01-31 12:00");
    await page.getByText("More options").click();
    await visitor.fill({ "Cell size": "0.0001" });
    await visitor.click("Draw the map");
    await visitor.see("Use larger cells or narrower bounds");
    await visitor.see("The last map that was drawn");
    await visitor.see("under what really happened");
  },
} satisfies Journeys;
