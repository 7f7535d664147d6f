import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

export default {
  async "a user explains an event, leaves several out, zooms, and exports the declustered catalogue"(site) {
    const { runId } = await site.fitted();
    const visitor = await site.asOwner();
    const { page } = visitor;
    await visitor.visit(`/runs/${runId}/explain`);
    await visitor.see("describes the model, not causes");

    const dots = page
      .getByRole("img", { name: "Timeline of events" })
      .locator("[aria-label=dot]")
      .first()
      .locator("circle");
    await dots.nth(40).click({ force: true });
    await visitor.see(/^What made event #\d+ likely$/);
    await visitor.see("Without the selection");
    await visitor.fill({ "Select several": true });
    await dots.nth(90).click({ force: true });
    await visitor.see(/^2 events, with an influence/);
    await visitor.check();
    const [header, ...points] = (await visitor.download("Download Intensity and events", "Data (CSV)"))
      .trim()
      .split("\r\n");
    expect(header).toBe("time,mark,intensity,without");
    const drops = points.map((line) => Number(line.split(",")[2]) - Number(line.split(",")[3]));
    expect([Math.min(...drops) >= 0, Math.max(...drops) > 0]).toEqual([true, true]);

    const before = await visitor.see(/^Show all \d+$/);
    await visitor.click("Zoom in");
    await page.getByText(before).waitFor({ state: "detached" });
    await page.reload();
    await visitor.see("Unselect 2 events");

    const catalogue = await visitor.download("Declustered catalogue", "Every event, with its parent (CSV)");
    expect(catalogue.trim().split("\n")).toHaveLength(601);
  },
} satisfies Journeys;
