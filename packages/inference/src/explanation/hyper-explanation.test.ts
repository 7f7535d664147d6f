import type { EventLog } from "@aftershock/events";
import { isHyperHawkes } from "@aftershock/models";
import { sum } from "@aftershock/numerics";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { fit } from "../fitting/fit";
import type { FittedModel } from "../fitting/fitted-model";
import { simulateProcess } from "../forecasting/simulate-process";
import { intensityCurve } from "../prediction/intensity-curve";
import { Explainer, type GroupInfluence } from ".";

let model: FittedModel;
let log: EventLog;
let explainer: Explainer;

beforeAll(async () => {
  ({ log } = await simulateProcess("call-and-response", {}, { sequences: 60, horizon: 50 }));
  ({ model } = await fit(log, { model: "hhp", options: { epochs: 6, stateSize: 8 } }));
  explainer = new Explainer(model, log);
});
afterAll(() => model.process.dispose());

/** The trapezoid rule over a fine trace, as a check on the adaptive one. */
function integrate(times: number[], { influence }: GroupInfluence, change: (value: number) => number): number {
  const areas = influence.flatMap((values) =>
    times
      .slice(1)
      .map((time, point) => ((time - times[point]) * (change(values[point]) + change(values[point + 1]))) / 2),
  );
  return sum(areas);
}

describe("explaining a Hyper Hawkes process", () => {
  it("has particles that sum to the model's own intensity", async () => {
    const [sequence] = log.sequences;
    if (!isHyperHawkes(model.process)) throw new Error("The model should have transitions.");
    const { bias } = model.process.transitions(sequence).arrays;
    const singles = await Promise.all(
      Array.from(sequence.times.keys(), (index) => explainer.group({ events: [index] }, 300)),
    );
    const own = intensityCurve(model, log, { points: 300 });
    expect(explainer.curve(300).times).toEqual(own.times);
    for (const [mark, rates] of own.byMark.entries()) {
      const logits = rates.map((_, point) => bias[mark] + sum(singles.map(({ particle }) => particle[mark][point])));
      const wanted = rates.map((rate) => expect.closeTo(rate, 4.5));
      expect(logits.map((logit) => Math.log1p(Math.exp(logit)) / model.meanGap)).toEqual(wanted);
      expect(explainer.curve(300).intensity[mark]).toEqual(wanted);
    }
  });

  it("gives lifetime influences that a fine grid confirms", async () => {
    const { times } = explainer.curve(5000);
    const { events } = await explainer.events();
    for (const { index, lifetimeInfluence, netInfluence } of events.filter((event) => event.index % 4 === 0)) {
      const group = await explainer.group({ events: [index] }, 5000);
      const [absolute, net] = [Math.abs, Number].map((change) => integrate(times, group, change));
      expect(Math.abs(lifetimeInfluence - absolute)).toBeLessThan(0.002 + 0.01 * absolute);
      expect(Math.abs(netInfluence - net)).toBeLessThan(0.001 + 0.002 * absolute);
      expect(group.netInfluence).toBeCloseTo(net, 3);
    }
  });

  it("attributes an event to the same influences that tracing each earlier one gives", async () => {
    const { time, mark, sources, intensity } = explainer.attribution(15);
    const curve = explainer.curve(300);
    const row = model.marks.indexOf(mark);
    const point = curve.times.indexOf(time);
    expect(intensity).toBeCloseTo(curve.intensity[row][point], 5);
    expect(sources.length).toBeGreaterThan(5);
    for (const { index, influence } of sources) {
      expect(influence).toBeCloseTo((await explainer.group({ events: [index] }, 300)).influence[row][point], 5);
    }
  });

  it("measures coupling as the gap between a pair's joint influence and its two single ones", async () => {
    const indices = [4, 5, 7];
    const { values } = await explainer.coupling(indices);
    const influenceOf = async (events: number[]): Promise<number> =>
      (await explainer.group({ events }, 3000)).lifetimeInfluence;
    for (const [row, column] of [
      [0, 1],
      [0, 2],
      [2, 1],
    ]) {
      const pair = [indices[row], indices[column]];
      const gap = (await influenceOf(pair)) - (await influenceOf([pair[0]])) - (await influenceOf([pair[1]]));
      expect(values[row][column]).toBeCloseTo(Math.abs(gap), 2.3);
    }
    expect(Math.max(...values.flat())).toBeGreaterThan(0.02);
  });

  it("explains a range deep in a long stream as it does within a wider one", async () => {
    const { log: stream } = await simulateProcess("call-and-response", {}, { events: 100_000 });
    const [{ times }] = stream.sequences;
    const eventsFrom = async (first: number) =>
      (await new Explainer(model, stream, { from: times[first], to: times[70_020] }).events()).events.slice(-21);
    const narrow = await eventsFrom(70_000);
    const wide = await eventsFrom(69_500);
    expect(narrow[0].index).toBe(70_000);
    expect(narrow.map((event) => event.lifetimeInfluence)).toEqual(
      wide.map((event) => expect.closeTo(event.lifetimeInfluence, 2)),
    );
  });
});
