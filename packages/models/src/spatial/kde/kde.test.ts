import { fit } from "@aftershock/inference";
import { expect, it } from "vitest";
import { burstyLog } from "../../testing/sample-logs";
import { Frame } from "../frame";
import { awkwardLog, expectGradient } from "../testing/gradients";
import { KdeLikelihood } from "./likelihood";

it.each([1, 2, 3] as const)("has the gradient that finite differences give, in %i dimensions", async (dimensions) => {
  const log = awkwardLog(dimensions);
  const kde = new KdeLikelihood(log, new Frame({ kind: "euclidean", dimensions }, Frame.measure(log)), 1, 6);
  await expectGradient(Float64Array.of(-1.5, 0.5, 0.3), (point, slopes) => kde.at(point, slopes, async () => {}));
});

it("has one likelihood in fitting and in evaluation, under a cut-off", async () => {
  const reported: unknown[] = [];
  const { summary } = await fit(
    { train: burstyLog(8, 40, 2), validation: awkwardLog(2) },
    { model: "kde", options: { window: 6 } },
    { onEpoch: ({ validationLogLikelihood }) => void reported.push(validationLogLikelihood) },
  );
  expect(summary.metrics.validation?.logLikelihood).toBeCloseTo(Number(reported.at(-1)), 8);
});
