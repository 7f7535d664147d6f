import { readFile } from "node:fs/promises";
import { productPath } from "@aftershock/base/installation";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

export default {
  async "earthquakes are played on a map, forecast under what happened, and denoised step by step"(site) {
    const { api } = await site.owner();
    const projectId = await api.mutate("createProject", { name: "Maps" }, "project");
    const lines = (await readFile(productPath("examples/data/earthquakes.csv"), "utf8")).split("\n");
    const datasetId = await api.addDataset(projectId, lines.slice(0, 301).join("\n"));
    const options = { epochs: 1, width: 8, denoiserWidth: 8, fastSteps: 4, likelihoodSteps: 2 };
    const runId = await api.mutate("startRun", { datasetId, model: "dstpp", options }, "run");

    const visitor = await site.asOwner();
    const { page } = visitor;
    const dots = (chart: string) => page.getByRole("img", { name: chart, exact: true }).locator("circle");
    await visitor.visit(`/datasets/${datasetId}/map`);
    await expect.poll(() => dots("Events over time").count()).toBe(300);
    await visitor.fill({ Time: "50" });
    await expect.poll(() => dots("Events over time").count()).toBeLessThan(200);

    expect((await api.ended("run", runId)).error).toBeNull();
    await visitor.visit(`/runs/${runId}/map`);
    await visitor.fill({ "Horizon (days)": "0.05", "Stand at": "2018-01-31T12:00" });
    await page.getByText("More options").click();
    await visitor.fill({ Samples: "300" });
    await visitor.click("Draw the map");
    await visitor.see("under what really happened");
    await visitor.check();
    const happened = lines.filter((line) => line > "2018-01-31T12:00" && line < "2018-01-31T13:12").length;
    expect(await dots("Expected events").count()).toBe(happened);
    const { features } = JSON.parse(await visitor.download("grid.geojson"));
    expect(
      features.reduce(
        (total: number, { properties }: { properties: { observedCount: number } }) => total + properties.observedCount,
        0,
      ),
    ).toBe(happened);

    await visitor.click("Denoising");
    await visitor.see("Step 4 of 4, noise 0");
    await visitor.fill({ "Denoising step": "0" });
    await visitor.see("Step 0 of 4, noise 100");
    await visitor.click("Play");
    await visitor.see("Step 4 of 4");
    await visitor.check();
  },
} satisfies Journeys;
