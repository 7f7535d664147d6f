import { expect } from "vitest";
import type { Journeys } from "../testing/journey";
import { PASSWORD } from "../testing/visitor";

const HOSTILE = `=1+1 <img src=x onerror=alert(1)><script>alert(2)</script> "'; DROP TABLE runs; -- {{7*7}} 地震 زلزال`;

export default {
  async "a run is shared with a new account, which may change it once an editor, and loses it when removed"(site) {
    const { runId } = await site.fitted();
    const { teamId } = await site.owner();
    const owner = await site.asOwner();
    await owner.page.goto(`/runs/${runId}?part=validation`);
    await owner.click("Share this page");
    await owner.click("Invite");
    await owner.click("Create link");
    const link = await owner.page.getByRole("figure", { name: "Link" }).locator("pre").innerText();
    await owner.click("Done");

    const guest = await site.asStranger();
    await guest.visit(link);
    await guest.fill({ Name: "Second account", Email: "second@example.org", Password: PASSWORD });
    await guest.click("Create account and join");
    await guest.page.waitForURL(`/runs/${runId}?part=validation`);
    await guest.see("Gain over Poisson");
    expect(await guest.page.getByRole("button", { name: /^(Repeat|Comment|Edit run)$/ }).count()).toBe(0);

    await owner.visit(`/teams/${teamId}`);
    await owner.fill({ "Role of Second account": "EDITOR" });
    await owner.see("The role is changed.");
    await guest.page.reload();
    await guest.page.getByRole("button", { name: "Repeat" }).waitFor();

    await owner.page
      .getByRole("row", { name: /Second account/ })
      .getByRole("button", { name: "Remove" })
      .click();
    await owner.click("Remove member");
    await owner.page.getByRole("row", { name: /Second account/ }).waitFor({ state: "detached" });
    await guest.page.reload();
    await guest.see("There is nothing at this address");
    await guest.page.goto(link);
    await guest.see("This invitation is no longer valid");
  },

  async "names, marks and comments holding markup, SQL and formulas come back unchanged and inert"(site) {
    const { api, teamId } = await site.owner();
    const projectId = await api.mutate("createProject", { name: HOSTILE, description: HOSTILE }, "project");
    const mark = `"${HOSTILE.replaceAll('"', '""')}"`;
    const rows = Array.from(
      { length: 60 },
      (_, index) => `${index + Math.sin(index) / 3},${index % 3 ? "plain" : mark}`,
    );
    const datasetId = await api.addDataset(projectId, ["time,mark", ...rows].join("\n"));
    await api.mutate("updateDataset", { id: datasetId, name: HOSTILE }, "dataset");
    const runId = await api.mutate("startRun", { datasetId, model: "hawkes" }, "run");
    await api.ended("run", runId);

    const visitor = await site.asOwner();
    const { page } = visitor;
    await page.goto(`/runs/${runId}`);
    await visitor.click("Edit run");
    await visitor.fill({ Name: HOSTILE, Tags: "<b>bold</b>" });
    await visitor.click("Save");
    await page.locator("dialog").waitFor({ state: "detached" });
    await visitor.fill({ "Add a comment": `${HOSTILE}\nSecond line` });
    await visitor.click("Comment");
    expect(await page.locator("article > p").innerText()).toBe(`${HOSTILE}\nSecond line`);
    expect(await page.locator("h1").innerText()).toBe(HOSTILE);
    const asCell = `"'${mark.slice(1)}`;
    expect(await visitor.download("Download Excitation matrix", "Data (CSV)")).toContain(asCell);
    const image = await visitor.download("Download Intensity", "Image (SVG)");
    expect(image).toContain("&lt;script&gt;");
    expect(image).not.toMatch(/<(script|img)/);

    const paths = [
      `/runs/${runId}`,
      `/projects/${projectId}`,
      `/datasets/${datasetId}`,
      "/search?q=DROP",
      `/teams/${teamId}/activity`,
      `/datasets/${datasetId}/leaderboard`,
    ];
    for (const path of paths) {
      await page.goto(path);
      await visitor.settle();
      expect(await page.locator("main").innerText()).toContain(HOSTILE);
      expect(await page.locator("main img, main script, main b").count()).toBe(0);
    }
    expect(await visitor.download("CSV")).toContain(asCell);
  },

  async "a run goes to the trash and comes back"(site) {
    const { runId } = await site.fitted();
    const { api, teamId } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.page.goto(`/runs/${runId}`);
    await visitor.click("Move to trash");
    await visitor.see("This run is in the trash");
    await visitor.visit(`/teams/${teamId}/trash`);
    await visitor.page
      .getByRole("region", { name: "Runs in the trash" })
      .getByRole("button", { name: "Restore" })
      .click();
    await visitor.see("No runs are in the trash.");
    expect(await api.read("run", runId, "trashedAt")).toEqual({ trashedAt: null });
  },
} satisfies Journeys;
