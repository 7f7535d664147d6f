import { InputError } from "@aftershock/base";
import { sliceEvents } from "@aftershock/events";
import { burstyLog, mapSequences, mapTimes, splitInOrder } from "@aftershock/models/testing";
import { describeModels } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { evaluate } from "../evaluation/evaluate";
import { fit } from "./fit";
import { type FitRequest, resolveFitRequest } from "./fit-request";
import { saveModel } from "./model-file";

const log = burstyLog(40, 30);

describe("a request", () => {
  it.each<[FitRequest, RegExp]>([
    [{ model: "hawks" }, /Did you mean "hawkes"\? The models are auto, poisson/],
    [{ model: "hhp", options: { epoch: 3 } }, /no option "epoch"\. Did you mean "epochs"/],
    [{ model: "hhp", options: { epochs: 0 } }, /"epochs" of hhp cannot be 0/],
    [{ model: "hhp", options: JSON.parse('{"__proto__": 1}') }, /no option "__proto__"/],
    [{ model: "lognormmix", objective: "wsm" }, /only by mle\. Models that take wsm: .*hawkes/],
    [{ objective: "ml" }, /no objective "ml"/],
    [{ seed: 0.5 }, /seed must be a whole number/],
    [{ model: "hawkes", options: { baseline: "daily" } }, /needs dates/],
  ])("for %j is refused, naming what would work", (request, message) => {
    expect(() => resolveFitRequest(request, log)).toThrow(message);
  });

  it("is for auto by default, and resolves to itself", () => {
    const resolved = resolveFitRequest({});
    expect(resolved).toMatchObject({ model: "auto", objective: "mle", seed: 0 });
    expect(resolveFitRequest(resolved)).toEqual(resolved);
  });

  it.each(describeModels())("for $name can be built from described, bounded options", ({ name, neural, options }) => {
    const defaults = Object.fromEntries(options.map((option) => [option.name, option.default]));
    expect(resolveFitRequest({ model: name }).options).toEqual(defaults);
    expect(options.filter(({ description }) => description === "")).toEqual([]);
    const numbers = options.filter(({ type }) => type === "number" || type === "integer");
    expect(numbers.filter(({ minimum, maximum }) => minimum === undefined || maximum === undefined)).toEqual([]);
    if (neural && name !== "auto")
      expect(Object.keys(defaults)).toEqual(expect.arrayContaining(["epochs", "patience", "batchSize"]));
  });
});

describe("the fit job", () => {
  it("scores beside a Poisson baseline on the same events, whatever the seed and however ties are spread", async () => {
    const tied = mapTimes(log, Math.floor);
    const { summary } = await fit(tied, { model: "hawkes", seed: 1 });
    const poisson = await fit(tied, { model: "poisson", seed: 2 });
    expect(summary.baseline).toEqual(poisson.summary.metrics);
    expect(summary.metrics.test?.fingerprint).toBe(poisson.summary.metrics.test?.fingerprint);
    expect(summary.metrics.test?.fingerprint).not.toBe(summary.metrics.validation?.fingerprint);
    expect(summary.warnings[0]).toMatch(/rounded to 1/);
    expect(JSON.parse(JSON.stringify(summary))).toEqual(summary);
  });

  it("gives the score that evaluating its model on the test part gives", async () => {
    const parts = splitInOrder(mapTimes(log, Math.floor));
    const { model, summary } = await fit(parts, { model: "hawkes" });
    expect((await evaluate(model, parts.test)).metrics).toEqual(summary.metrics.test);
  });

  it("learns nothing from the test part", async () => {
    const parts = splitInOrder(log);
    const fits = await Promise.all(
      [parts.test, mapTimes(parts.test, (time) => Math.floor(100 * time))].map((test) =>
        fit({ ...parts, test }, { model: "marked-lnm", options: { epochs: 2 } }),
      ),
    );
    expect(saveModel(fits[1].model)).toEqual(saveModel(fits[0].model));
  });

  it("stops when aborted, and ignores the checkpoint of another fit", async () => {
    const controller = new AbortController();
    let resume: Uint8Array | undefined;
    const stopped = fit(
      log,
      { model: "hawkes" },
      {
        signal: controller.signal,
        onEpoch(_, checkpoint) {
          resume = checkpoint?.();
          controller.abort(new Error("Stopped"));
        },
      },
    );
    await expect(stopped).rejects.toThrow("Stopped");
    const { summary } = await fit(log, { model: "hawkes", options: { kernel: "gaussian" } }, { resume });
    expect(summary.warnings).toContainEqual(expect.stringMatching(/checkpoint belongs to a fit with other options/));
  });

  it("converges sooner from a warm start, and starts afresh from one that does not suit", async () => {
    const cold = await fit(log, { model: "hawkes" });
    const warm = await fit(log, { model: "hawkes" }, { warmStart: cold.model });
    expect(warm.summary.epochs).toBeLessThan(cold.summary.epochs / 2);
    const other = await fit({ ...log, marks: ["x", "y", "z"] }, { model: "hawkes" }, { warmStart: cold.model });
    expect(other.summary.warnings).toEqual(["The earlier model has other marks, so the fit starts afresh."]);
  });

  it("has no scores when nothing is held out, and refuses data with no gaps", async () => {
    expect((await fit(log, { model: "poisson", split: "100" })).summary.metrics).toEqual({});
    await expect(
      fit(
        mapSequences(log, (one) => sliceEvents(one, 0, 1)),
        { model: "poisson" },
      ),
    ).rejects.toThrow(InputError);
  });
});
