import { Random } from "@aftershock/base";
import { type EventSequence, sliceEvents } from "@aftershock/events";
import { fit, resolveFitRequest } from "@aftershock/inference";
import { expect, it } from "vitest";
import { burstyLog, mapSequences } from "../../testing/sample-logs";
import { branchingCatalogue } from "../testing/branching-catalogue";
import { fitted, logOf, withLastLaw } from "../testing/fitted";
import { awkwardLog } from "../testing/gradients";

const SMALL = { epochs: 2, minSteps: 4, width: 8, window: 4, context: 16, backgroundKernels: 2, mapKernels: 100 };

it("has one likelihood in training, from its table of ETAS, and in evaluation, from the states", async () => {
  const reported: number[] = [];
  const validation = mapSequences(awkwardLog(2), (one) => ({
    ...one,
    // In training, a position that the training data share is scored without its neighbours' kernels.
    positions: one.positions?.map((axis) => axis.map((value) => value + 0.01)),
    history: 0,
    window: { ...one.window, start: -1 },
  }));
  const { model, summary } = await fit(
    { train: burstyLog(4, 30, 2), validation },
    { model: "kernel-mixture", options: { ...SMALL, epochs: 1 } },
    { onEpoch: ({ validationLogLikelihood }) => void reported.push(Number(validationLogLikelihood)) },
  );
  model.process.dispose();
  expect(summary.metrics.validation?.logLikelihood).toBeCloseTo(Number(reported.at(-1)), 3);
});

it("remembers a main shock from far beyond its window, which it does not without long memory", async () => {
  const { log } = branchingCatalogue(300, 2);
  const history = sliceEvents(log.sequences[0], 0, 80);
  const place = [4, -4];
  const withShock = (magnitude: number): EventSequence => ({
    ...history,
    magnitudes: history.magnitudes?.with(20, magnitude),
    positions: history.positions?.map((axis, index) => axis.with(20, place[index])),
  });
  const gains = [];
  for (const longMemory of [true, false]) {
    const model = await fitted(log, { model: "kernel-mixture", options: { ...SMALL, longMemory } });
    const [small, large] = [3, 8].map((magnitude) =>
      withLastLaw(model, withShock(magnitude), ({ space }) => {
        const at = { rows: new Int32Array(1), waits: Float64Array.of(0.5) };
        const positions = place.map((value) => Float64Array.of(value + 0.3));
        return Number(space?.logDensity(at, new Int32Array(1), positions)[0]);
      }),
    );
    model.process.dispose();
    gains.push(large - small);
  }
  expect(gains[0]).toBeGreaterThan(0.1);
  expect(Math.abs(gains[1])).toBeLessThan(1e-3);
});

it("starts afresh, with a warning, from a model that has no long memory", async () => {
  const log = burstyLog(8, 20);
  const request = { model: "kernel-mixture", options: { ...SMALL, epochs: 1 } };
  const earlier = await fitted(log, { ...request, options: { ...request.options, longMemory: false } });
  // A file of release 0.1.0 does not name the option, and so is read with its default.
  const warmStart = { ...earlier, spec: { ...earlier.spec, options: resolveFitRequest(request).options } };
  const { model, summary } = await fit({ train: log }, request, { warmStart });
  expect(summary.warnings).toContain("The earlier model has no long memory, so the fit starts afresh.");
  for (const { process } of [earlier, model]) process.dispose();
});

it("does without ETAS where that finds no triggering", async () => {
  const random = new Random(1);
  const log = logOf([4, 100], { kind: "euclidean", dimensions: 2 }, () => ({
    wait: 0.5 + random.uniform(),
    position: [random.uniform(), random.uniform()],
  }));
  const states = [];
  for (const longMemory of [true, false]) {
    const model = await fitted(log, { model: "kernel-mixture", options: { ...SMALL, epochs: 1, longMemory } });
    model.process.dispose();
    states.push(model.state.arrays);
  }
  expect(states[0]).toEqual(states[1]);
});
