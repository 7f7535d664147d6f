import { burstyCsv, burstyTimes } from "@aftershock/cli/testing";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

export default {
  async "a sweep's best trial is named, replaced by a schedule's better model, and rolled back to"(site) {
    const { api } = await site.owner();
    const projectId = await api.mutate("createProject", { name: "Automation" }, "project");
    const datasetId = await api.addDataset(projectId, burstyCsv(2, 300));
    const visitor = await site.asOwner();
    const { page } = visitor;

    await page.goto(`/projects/${projectId}/sweeps`);
    await visitor.click("New sweep");
    await visitor.fill({ Model: "poisson" });
    await visitor.click("Vary an option");
    await visitor.fill({ Option: "iterations", Values: "100, 200" });
    await visitor.check();
    await visitor.click("Start sweep");
    await page.getByRole("button", { name: "Name the best" }).waitFor();
    expect((await visitor.table("Trials")).map((row) => row[3]).sort()).toEqual(["100", "200"]);
    expect(await visitor.download("Download Score by iterations", "Data (CSV)")).toMatch(
      /iterations.*\s+.*SUCCEEDED,100/,
    );
    await visitor.check();
    await visitor.click("Name the best");
    await visitor.fill({ Name: "Bulletin" });
    await visitor.click("Save");
    await visitor.see("Current: version 1");

    const events = burstyTimes(3, 300, burstyTimes(2, 300)[299]).map((time) => ({ time }));
    await api.mutate("appendEvents", { datasetId, events }, "version");
    await visitor.click("Retrain on a schedule");
    await visitor.fill({ Fire: "cron", "Cron expression": "0 0 29 2 *", Model: "hawkes" });
    await visitor.check();
    await visitor.click("Create schedule");
    await visitor.click("Run now");
    await visitor.see(/Version 2 was promoted/);
    await page.getByRole("img", { name: "Each candidate against the current model" }).waitFor();
    await visitor.click("Pause");
    await visitor.see("None while it is paused.");
    await visitor.check();

    await visitor.click("Bulletin");
    await visitor.see("Current: version 2");
    await visitor.click("Roll back");
    await visitor.click("Roll back");
    await visitor.see("Current: version 1");
    await visitor.check();

    await visitor.visit("/workers");
    expect((await visitor.table("Workers"))[0][1]).toBe("Connected");
  },
} satisfies Journeys;
