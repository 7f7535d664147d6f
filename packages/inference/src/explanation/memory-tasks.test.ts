import type { EventLog } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { logLikelihood } from "@aftershock/process";
import { describe, expect, it, onTestFinished } from "vitest";
import { fit } from "../fitting/fit";
import type { FittedModel } from "../fitting/fitted-model";
import { simulateProcess } from "../forecasting/simulate-process";
import { Explainer, influenceByMark } from ".";

/** Fits hhp with default options, and checks that it comes near the true process on other sequences. */
async function learn(process: string, shortfall: number): Promise<{ model: FittedModel; held: EventLog }> {
  const { log: train, truth } = await simulateProcess(process, {}, { sequences: 300 });
  const { log: held } = await simulateProcess(process, {}, { sequences: 10, seed: 1 });
  const { model } = await fit({ train }, { model: "hhp" });
  onTestFinished(() => model.process.dispose());
  expect(logLikelihood(model, held)).toBeGreaterThan(logLikelihood(truth, held) - shortfall);
  return { model, held };
}

describe("hhp with default options", () => {
  it("finds that calls have the most influence, and attributes a response to its call", async () => {
    const { model, held } = await learn("call-and-response", 0.08);
    const [first, second] = (await influenceByMark(model, held)).marks.toSorted((a, b) => b.mean - a.mean);
    expect(first.mark).toBe("call");
    expect(first.mean).toBeGreaterThan(2 * second.mean);

    const [call, response] = ["call", "response"].map((mark) => held.marks.indexOf(mark));
    const shares = held.sequences.flatMap(({ id, marks }) => {
      const explainer = new Explainer(model, held, { sequence: id });
      return [...marks.keys()]
        .filter((index) => marks[index] === response)
        .map((index) => {
          const { sources } = explainer.attribution(index);
          const own = sources.find((source) => source.index === marks.lastIndexOf(call, index));
          return (own?.influence ?? 0) / sum(sources.map(({ influence }) => Math.abs(influence)));
        });
    });
    expect(mean(shares)).toBeGreaterThan(0.5);
  });

  it("learns the delay after a trigger", async () => {
    const { model, held } = await learn("trigger", 0.25);
    const { marks } = await influenceByMark(model, held);
    expect(marks.toSorted((a, b) => b.mean - a.mean)[0].mark).toBe("trigger");
  });
});
