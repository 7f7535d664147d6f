import { readData } from "@aftershock/events";
import { expect, it } from "vitest";
import { evaluate } from "../evaluation/evaluate";
import { explain } from "../explanation/explain";
import { fit } from "../fitting/fit";
import { loadModel, saveModel } from "../fitting/model-file";
import { forecast } from "../forecasting/forecast";
import { modelByHand } from "./model-by-hand";

const read = (text: string, options = {}, control = {}) =>
  readData({ name: "e.csv", bytes: Buffer.from(text) }, options, control);
const parameters = { baseline: [0.2, 0.4], branching: 0.5, decay: 2 };

it("scores a typed Hawkes process as its formula does, directly, from a fit and from its file", async () => {
  const { log } = await read("time,mark\n1,b\n1.5,b\n");
  const expected = Math.log(0.4 + 0.5 * 2 * Math.exp(-1)) - 0.6 * 0.5 - 0.5 * (1 - Math.exp(-1));
  const typed = await modelByHand("hawkes", { ...parameters, marks: ["a", "b"] }, log);
  const other = await read("time,mark\n1.0317,a\n2.7712,b\n4.1993,a\n7.5241,a\n9.0489,b\n");
  const { model } = await fit(other, { model: "by-hand", options: { process: "hawkes", parameters } });
  for (const each of [typed, model, await loadModel(saveModel(model))]) {
    expect((await evaluate(each, log)).metrics.logLikelihood).toBeCloseTo(expected, 8);
    expect(each.trainedUntil).toBeUndefined();
  }
  expect((await explain(typed, log)).events).toHaveLength(2);
});

it("refuses parameters for another number of marks", async () => {
  const { log } = await read("time,mark\n1,a\n2,b\n4,c\n");
  await expect(modelByHand("hawkes", parameters, log)).rejects.toThrow(/must cover the data's 3 marks/);
});

it("forecasts from a window in which nothing happened", async () => {
  const { log } = await read("time,mark\n", { start: "0", end: "10" }, { mayBeQuiet: true });
  const { forecasts } = await forecast(await modelByHand("poisson", { rates: 3 }, log), log, { horizon: 2 });
  expect(forecasts[0].from).toBe(10);
  expect(forecasts[0].count.mean).toBeCloseTo(6, 0);
});
