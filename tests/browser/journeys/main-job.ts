import { productPath } from "@aftershock/base/installation";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

interface Scored {
  metrics: { test: { logLikelihood: number } };
  baseline: { test: { logLikelihood: number } };
}

export default {
  async "a new account uploads the earthquake file, trains HHP through Temporal and reads the result"(site) {
    expect(site.server.engine).toBe("temporal");
    const { api } = await site.owner();
    const visitor = await site.asOwner();
    const { page } = visitor;
    await visitor.visit("/");
    await visitor.click("New project");
    await visitor.fill({ Name: "Seismology" });
    await visitor.click("Create project");
    await visitor.click("Upload a file");
    await page.getByLabel("Event file").setInputFiles(productPath("examples/data/earthquakes.csv"));
    await visitor.fill({ "Dataset name": "A week of earthquakes" });
    await visitor.click("Import");
    await page.getByRole("heading", { name: "A week of earthquakes" }).waitFor();
    await page.locator("svg.plot").first().waitFor();

    await visitor.click("New run");
    await visitor.fill({ Model: "hhp" });
    await page.getByText("Options of hhp").click();
    await visitor.fill({ Epochs: "4" });
    await visitor.check();
    await visitor.click("Start run");
    await page.getByRole("progressbar", { name: "Training" }).waitFor();
    await visitor.see("Gain over Poisson");
    await page.getByRole("img", { name: "Intensity" }).locator("svg").waitFor();
    await visitor.check();

    const { metrics, baseline } = await api.read<Scored>(
      "run",
      page.url().replace(/.*\//, ""),
      "metrics { test { logLikelihood } } baseline { test { logLikelihood } }",
    );
    const [[name, own, interval, poisson, unit]] = await visitor.table("Scores");
    expect([name, unit]).toEqual(["Log-likelihood", "nats per event"]);
    expect([own, poisson]).toEqual(
      [metrics, baseline].map(({ test }) => test.logLikelihood.toFixed(3).replace("-", "−")),
    );
    expect(interval).toMatch(/\d to .?\d/);
    const curve = await visitor.download("Download Learning curve", "Data (CSV)");
    expect(
      curve
        .trim()
        .split("\n")
        .map((line) => line.split(",")[1]),
    ).toEqual(["epoch", "1", "2", "3", "4"]);
    const image = await visitor.download("Download Intensity", "Image (SVG)");
    expect(image).toMatch(/^<svg.*Events per day/s);
    expect(image).not.toContain("var(");
  },
} satisfies Journeys;
