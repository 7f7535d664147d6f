import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

export default {
  async "a Hawkes run shows its excitation matrix and diagnostics, and offers a query that works"(site) {
    const { runId } = await site.fitted();
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.visit(`/runs/${runId}`);
    const { marks, parameters } = await api.read<{ marks: string[]; parameters: { branching: number[][] } }>(
      "run",
      runId,
      "marks parameters",
    );
    const matrix = await visitor.download("Download Excitation matrix", "Data (CSV)");
    expect(matrix).toContain(`${marks[1]},${marks[0]},${parameters.branching[0][1]}`);

    await visitor.click("Diagnostics");
    await visitor.see(/KS test on \d+ events/);
    await visitor.check();
    await visitor.click("Show the query");
    const text = (name: string) => visitor.page.getByRole("figure", { name, exact: true }).locator("pre").innerText();
    const answer = await api.call(await text("Query"), JSON.parse(await text("Variables")));
    expect(answer).toHaveProperty("report.diagnostics.test.qq.0.observed");
  },

  async "a refitted run has learned up to the last event, and labels its scores"(site) {
    const { datasetId, projectId } = await site.fitted();
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.visit(`/projects/${projectId}/runs/new?dataset=${datasetId}`);
    await visitor.fill({ Model: "poisson", Split: "60/20/20", "Refit to all events": true });
    await visitor.click("Start run");
    await visitor.see(/before the refit to all events/);
    const runId = visitor.page.url().replace(/.*\//, "");
    type Read = { trainedUntil: number; datasetVersion: { end: number } };
    const run = await api.read<Read>("run", runId, "trainedUntil datasetVersion { end }");
    expect(run.trainedUntil).toBe(run.datasetVersion.end);
  },

  async "the leaderboard averages seeds, keeps another split apart, and leads to a paired test"(site) {
    const { datasetId, projectId } = await site.fitted();
    const { api } = await site.owner();
    const tags = ["ranked"];
    const hawkes = await api.mutate(
      "startRun",
      { datasetId, model: "hawkes", name: "Excited", tags, options: { iterations: 400 } },
      "run",
    );
    const other = await api.mutate("startRun", { datasetId, model: "poisson", split: "50/25/25", tags }, "run");
    const visitor = await site.asOwner();
    await visitor.visit(`/projects/${projectId}/runs/new?dataset=${datasetId}`);
    await visitor.fill({ Model: "poisson", "Number of seeds": "2" });
    await visitor.page.getByText("Name, tags and description").click();
    await visitor.fill({ Name: "Flat", Tags: "ranked" });
    await visitor.click("Start run");
    await visitor.table("Runs");
    await visitor.check();
    await Promise.all([api.ended("run", hawkes), api.ended("run", other)]);

    await visitor.page.goto(`/datasets/${datasetId}/leaderboard?tag=ranked`);
    await visitor.page.getByRole("link", { name: "Compare the 2 seeds" }).waitFor();
    await visitor.see(/scored differently, and ranked apart/);
    await visitor.check();
    const ranking = await visitor.table("Leaderboard");
    expect(ranking.map((cells) => cells.slice(1, 4))).toEqual([
      ["1", "Excitedhawkes, iterations=400", "1"],
      ["2", "Flatpoisson", "2"],
    ]);
    expect(ranking[1][4]).toMatch(/± 0\.000$/);
    expect(await visitor.download("CSV")).toMatch(/^1,Excited,hawkes.*^2,Flat,poisson/ms);

    await visitor.click("Log-likelihood");
    await visitor.page.locator("tbody tr:first-child", { hasText: "Flat" }).waitFor();

    await visitor.fill({ "Select Excited": true, "Select Flat": true });
    await visitor.click("Compare 2 runs");
    await visitor.see("Worse");
    await visitor.check();
    expect(await visitor.table("Settings side by side")).toContainEqual(["Model", "hawkes", "poisson"]);
  },

  async "a bad split is refused in the form, and a run that waits for a GPU says so and can be stopped"(site) {
    const { datasetId, projectId } = await site.fitted();
    const visitor = await site.asOwner();
    await visitor.page.goto(`/projects/${projectId}/runs/new?dataset=${datasetId}&model=rmtpp`);
    await visitor.fill({ Split: "most of it", "Train on a GPU": true });
    await visitor.click("Start run");
    expect(await visitor.page.locator("form").getByRole("alert").innerText()).toMatch(/split/i);
    await visitor.fill({ Split: "" });
    await visitor.click("Start run");
    await visitor.see(/^Waiting for .*GPU/);
    await visitor.click("Stop");
    await visitor.click("Stop the run");
    await visitor.see("This run was stopped before it had a model.");
  },
} satisfies Journeys;
