import { expect } from "vitest";
import type { Journeys } from "../testing/journey";
import type { Visitor } from "../testing/visitor";

/** Dates that fit both day-first and month-first, and a mark that would be markup. */
const tickets = (...days: number[]): string =>
  ["Opened;Type", ...days.map((day) => `0${day}/02/2024 09:30;${day % 2 ? "<b>bug</b>" : "None"}`)].join("\r\n");

async function drop(visitor: Visitor, content: string): Promise<void> {
  await visitor.page
    .getByLabel("Event file")
    .setInputFiles({ name: "tickets.csv", mimeType: "text/csv", buffer: Buffer.from(content) });
}

export default {
  async "an ambiguous file is corrected, imported, zoomed into, appended to and exported"(site) {
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.visit(`/projects/${await api.mutate("createProject", { name: "Tickets" }, "project")}/datasets/new`);
    await drop(visitor, tickets(1, 2, 3, 4));
    await visitor.see("The file cannot be read like this");
    await visitor.check();
    await visitor.click("Date order: day-first");
    expect((await visitor.table("Events as read"))[1]).toEqual(["2024-02-02 09:30:00 UTC", "None"]);
    await visitor.click("Import");
    expect((await visitor.table("Marks")).map((row) => row.slice(0, 2))).toEqual([
      ["<b>bug</b>", "2"],
      ["None", "2"],
    ]);
    await visitor.click("Zoom in");
    await visitor.see(/^2 events$/);
    await visitor.check();

    await visitor.click("Append");
    await drop(visitor, tickets(3, 4, 5));
    await visitor.click("Append events");
    await visitor.see("Imported 1 event, and skipped 2 already there.");
    await visitor.see("Version 2");
    const exported = await visitor.download("Export", "CSV");
    expect(exported.trim().split("\n").slice(-2)).toEqual([
      "2024-02-04T09:30:00.000Z,None",
      "2024-02-05T09:30:00.000Z,<b>bug</b>",
    ]);
    await visitor.click("Versions");
    expect((await visitor.table("Versions")).map((row) => row.slice(0, 4))).toEqual([
      ["Version 2", "5", "1", "2"],
      ["Version 1", "4", "4", "0"],
    ]);
  },

  async "a refused column and another reading are each one click away"(site) {
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.page.goto(
      `/projects/${await api.mutate("createProject", { name: "Weeks" }, "project")}/datasets/new`,
    );
    await drop(visitor, "date1,date2,cases\n2024-01-01,2024-02-05,2\n2024-01-08,2024-02-19,1");
    await visitor.click('Time from "date2"');
    await visitor.see("Unused: date1.");
    expect(await visitor.table("Events as read")).toHaveLength(3);
    await visitor.click("One event a row");
    await visitor.see("Unused: date1, cases.");
  },

  async "a dataset is shown in its zone, and a distant append is confirmed and undone"(site) {
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    await visitor.page.goto(
      `/projects/${await api.mutate("createProject", { name: "Tokyo" }, "project")}/datasets/new`,
    );
    await drop(visitor, "time\n2024-03-01 02:22\n2024-03-19 08:00");
    await visitor.fill({ "Time zone": "tokyo" });
    await visitor.see("2024-03-01 02:22:00 Asia/Tokyo");
    await visitor.click("Import");
    await visitor.see("2024-03-01 to 2024-03-19");
    await visitor.click("UTC");
    await visitor.see("2024-02-29 to 2024-03-18");
    await visitor.click("Asia/Tokyo");

    await visitor.click("Append");
    await drop(visitor, "time\n2352-03-20 09:00");
    await visitor.click("Append events");
    await visitor.see("Append events far outside the data?");
    await visitor.click("Append anyway");
    await visitor.see("Imported 1 event.");
    await visitor.click("Versions");
    await visitor.click("Remove events");
    await visitor.fill({ From: "2024-03-19 08:00" });
    await visitor.check();
    await visitor.click("Remove");
    await visitor.see("Removed 2 events, as version 3.");
    await visitor.see("2024-03-01 to 2024-03-01");
    await visitor.click("Versions");
    await visitor.click("Restore version 1");
    await visitor.click("Restore");
    await visitor.see("Version 1 is restored, as version 4.");
  },

  async "a bad row beyond the preview fails the import, and can then be skipped"(site) {
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    const projectId = await api.mutate("createProject", { name: "Spikes" }, "project");
    await visitor.page.goto(`/projects/${projectId}/datasets/new`);
    await drop(
      visitor,
      ["time", ...Array.from({ length: 40_000 }, (_, row) => (row === 39_000 ? "oops" : row / 8))].join("\n"),
    );
    await visitor.click("Import");
    await visitor.see(/line 39002: "oops"/);
    expect(await api.read("project", projectId, "datasetCount")).toEqual({ datasetCount: 0 });
    await visitor.click("Skip bad rows");
    await visitor.click("Import");
    await visitor.see("Imported 39,999 events.");
  },

  async "another team reads a shared dataset but cannot change it, and the sharing is ended"(site) {
    const { datasetId } = await site.fitted();
    const { token, teamId } = await site.server.addUser("neighbour@example.org");
    const visitor = await site.asOwner();
    await visitor.page.goto(`/datasets/${datasetId}/events`);
    expect(await visitor.table("Events")).toHaveLength(50);
    await visitor.click("Share");
    await visitor.fill({ "Team id": teamId });
    await visitor.click("Share");
    const shared = visitor.page.getByRole("list", { name: "Shared with" });
    await shared.waitFor();
    await visitor.check();

    const neighbour = await site.asStranger();
    await neighbour.page.setExtraHTTPHeaders({ Authorization: `Bearer ${token}` });
    await neighbour.page.goto(`/datasets/${datasetId}`);
    await neighbour.see(/^Shared by /);
    expect((await neighbour.table("Marks")).map(([mark]) => mark)).toEqual(["small", "large"]);
    const header = await neighbour.page.locator("main header").first().innerText();
    expect(header).toContain("Export");
    expect(header).not.toMatch(/Append|Share\b/);
    await neighbour.check();

    await visitor.click("Stop sharing");
    await shared.waitFor({ state: "detached" });
  },

  async "a run predicts every mark, and a quiet spell lengthens the wait"(site) {
    const { runId } = await site.fitted();
    const visitor = await site.asOwner();
    await visitor.visit(`/runs/${runId}/predict`);
    const before = await visitor.table("Each mark");
    expect(before.map(([mark]) => mark)).toEqual(["small", "large"]);
    expect(before.reduce((sum, [, chance]) => sum + Number.parseFloat(chance), 0)).toBeCloseTo(100, 0);
    await visitor.fill({ "Starting from": "elapsed", "Nothing has happened for": "20" });
    await visitor.click("Update");
    await visitor.see("After 20 with no event");
    expect(Number((await visitor.table("Each mark"))[0][2])).toBeGreaterThan(Number(before[0][2]));
  },

  async "a forecast is drawn as a fan, and counted by mark"(site) {
    const { runId } = await site.fitted();
    const visitor = await site.asOwner();
    await visitor.page.goto(`/runs/${runId}/forecast`);
    await visitor.fill({ Horizon: "25", Futures: "200" });
    await visitor.click("Run forecast");
    await visitor.see("The counts are from 200 simulated futures.");
    const [, ...byMark] = await visitor.table("Counts by mark");
    const expected = byMark.reduce((sum, [, mean]) => sum + Number(mean), 0);
    const fan = (await visitor.download("Download Events to come", "Data (CSV)")).trim().split("\r\n");
    expect(fan[0]).toBe("time,mean,q0.05,q0.25,q0.5,q0.75,q0.95");
    expect(Number(fan[fan.length - 1].split(",")[1]) / expected).toBeCloseTo(1, 1);
    await visitor.check();
  },

  async "simulated events are kept as a dataset"(site) {
    const { projectId } = await site.fitted();
    const visitor = await site.asOwner();
    await visitor.page.goto(`/projects/${projectId}/simulate`);
    await visitor.fill({ Events: "40", Horizon: "1000000", Sequences: "3" });
    await visitor.click("Draw events");
    await visitor.see("120 events in 3 sequences");
    await visitor.see("3 of 3 sequences were stopped at the 40 events that were asked for");
    await visitor.page.goto(`/projects/${projectId}/simulate`);
    await visitor.click(/^hawkes, 3 sequences/);
    await visitor.see("120 events in 3 sequences");
    await visitor.check();
    await visitor.click("Save as a dataset");
    await visitor.click("Save");
    await visitor.see("Imported 120 events.");
  },
} satisfies Journeys;
