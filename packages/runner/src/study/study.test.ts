import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fit, simulateProcess } from "@aftershock/inference";
import { renderStudy } from "@aftershock/questions/study/render";
import { expect, it, onTestFinished } from "vitest";
import { study } from "./study";

it("gives each cell the scores of the same fit, outlives a failure, and repeats no kept fit", async () => {
  const checkpoint = mkdtempSync(join(tmpdir(), "aftershock-study-"));
  onTestFinished(() => rmSync(checkpoint, { recursive: true }));
  const { log } = await simulateProcess("hawkes", {}, { events: 300 });
  const options = { noiseSamples: 1 };
  const noisy = { model: "hawkes", objective: "dsm", options, label: "50% λ_漢 | *x*" };
  const request = { models: [noisy, "etas"], seeds: 2, seed: 4 };
  const first = await study(log, request, { jobs: 1, checkpoint });
  const { summary } = await fit(log, { model: "hawkes", objective: "dsm", options, seed: 5 });
  expect(first.rows[0].fits[1].metrics?.logLikelihood).toBe(summary.metrics.test?.logLikelihood);
  expect(first.rows[0].metrics.logLikelihood.deviation).toBeGreaterThan(0);
  expect(first.rows[1]).toMatchObject({
    seeds: 0,
    metrics: {},
    fits: [{ error: expect.stringMatching(/positions/) }, {}],
  });
  expect(renderStudy(first, "latex")).toContain("50\\% $\\lambda$\\_{\\ifdefined\\Umathchar 漢\\else(U+6F22)\\fi}");
  expect(renderStudy(first, "markdown")).toContain("| 50% λ\\_漢 \\| \\*x\\* |");

  // CPU seconds are equal only if nothing was fitted again.
  const again = await study(log, { ...request, models: [noisy] }, { checkpoint, clearsCheckpoints: true });
  expect(again.rows[0]).toEqual(first.rows[0]);
  expect(readdirSync(checkpoint)).toEqual([]);
});
