import { simulateRegimes } from "@aftershock/changepoints";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";
import type { Site } from "../testing/site";

const STEP = [
  { until: 200, baselines: [1] },
  { until: 300, baselines: [4] },
];
const [{ times }] = simulateRegimes(STEP, 1).sequences;

async function addStepDataset(site: Site): Promise<string> {
  const { api } = await site.owner();
  return api.addDataset(
    await api.mutate("createProject", { name: "A step" }, "project"),
    ["time", ...times].join("\n"),
  );
}

export default {
  async "a search in parts finds a step in the rate, and a segment is saved as a dataset"(site) {
    const datasetId = await addStepDataset(site);
    const visitor = await site.asOwner();
    await visitor.visit(`/datasets/${datasetId}/change-points`);
    await visitor.fill({ Detector: "dcpd-w", "Number of changes": "1" });
    await visitor.click("Search for changes");
    const [[time, , differs]] = await visitor.table("Changes");
    expect(Math.abs(Number(time) - 200)).toBeLessThan(5);
    expect(differs).toContain("rate");
    await visitor.check();
    const [, later] = (await visitor.download("segments.csv")).trim().split("\n").slice(1);

    await visitor.click(/^Save .* segment 2 as a dataset$/);
    await visitor.click("Save");
    await visitor.page.waitForURL(/\/datasets\/[^/]+$/);
    const { api } = await site.owner();
    const saved = await api.read("dataset", visitor.page.url().replace(/.*\//, ""), "version { eventCount }");
    expect(saved).toEqual({ version: { eventCount: Number(later.split(",")[3]) } });
  },

  async "a full analysis ends in a report with a model, a fit check, the change and a forecast"(site) {
    const datasetId = await addStepDataset(site);
    const { api } = await site.owner();
    const jobId = await api.mutate("startAnalysis", { datasetId, model: "hawkes" }, "job");
    const visitor = await site.asOwner();
    await visitor.visit(`/datasets/${datasetId}/reports`);
    await visitor.click("Full analysis with hawkes");
    await visitor.page.waitForURL(`/reports/${jobId}`);
    expect(await visitor.see(/^1 change at/)).toMatch(/At it, (19[5-9]|20[0-4])/);
    for (const title of ["Scores", "QQ plot", "Events to come"]) await visitor.see(title);
    await visitor.check();

    await visitor.visit(`/datasets/${datasetId}`);
    await visitor.click("Full analysis");
    await visitor.see("Analysing");
    await visitor.click("Cancel");
    await visitor.see("It was stopped before it had a result.");
  },
} satisfies Journeys;
