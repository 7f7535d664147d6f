import { streamOf } from "@aftershock/models/testing";
import { createProcess } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { intensityCurve } from "./intensity-curve";
import { predict } from "./predict";

const hawkes = createProcess("hawkes", { baseline: 0.5, branching: 0.6, decay: 3 });
const times = [0.1, 0.73, 1.37, 1.52];
const rateAt = (time: number, events = times.filter((event) => event < time)): number =>
  events.reduce((rate, event) => rate + 1.8 * Math.exp(-3 * (time - event)), 0.5);

describe("predict", () => {
  it("gives each mark of a Poisson process its share and an exponential wait", () => {
    const model = createProcess("poisson", { rates: [3.92, 0.08] });
    const log = { ...streamOf(times), marks: model.marks };
    const [{ marks, densityWaits = [], from }] = predict(model, log, {
      levels: [0.9, 0.1],
      densityPoints: 20,
    }).predictions;
    expect(from).toBe(1.52);
    expect(marks[1].probability).toBeCloseTo(0.02, 9);
    expect(marks[1].expectedWait).toBeCloseTo(0.25, 6);
    expect(marks[1].medianWait).toBeCloseTo(Math.LN2 / 4, 4);
    expect(Object.keys(marks[1].quantiles)).toEqual(["0.1", "0.9"]);
    expect(marks[1].density).toEqual(densityWaits.map((wait) => expect.closeTo(4 * Math.exp(-4 * wait), 6)));
  });

  it("falls back to the background rate after a long quiet time, however that is given", () => {
    const ways = [
      predict(hawkes, streamOf(times), { elapsed: 20 }),
      predict(hawkes, streamOf(times), { at: 21.52 }),
      predict(hawkes, streamOf(times, { end: 21.52 })),
    ];
    for (const { predictions } of ways) {
      expect(predictions[0]).toMatchObject({
        from: expect.closeTo(21.52, 9),
        lastEvent: 1.52,
        expectedWait: expect.closeTo(2, 4),
      });
    }
    expect(predict(hawkes, streamOf(times)).predictions[0].expectedWait).toBeLessThan(1);
  });

  it("ignores events after the time that it stands at", () => {
    expect(predict(hawkes, streamOf(times), { at: 1 })).toEqual(
      predict(hawkes, streamOf(times.slice(0, 2)), { at: 1 }),
    );
  });

  it("answers for an empty sequence", () => {
    expect(predict(hawkes, streamOf([])).predictions[0]).toMatchObject({
      lastEvent: null,
      expectedWait: expect.closeTo(2, 4),
    });
  });

  it.each([
    [{ sequences: ["x"] }, /no sequence "x".*"0"/],
    [{ elapsed: -1 }, /elapsed time/],
    [{ elapsed: 1, at: 3 }, /not both/],
    [{ levels: [1] }, /between 0 and 1/],
  ])("refuses %j", (request, message) => {
    expect(() => predict(hawkes, streamOf(times), request)).toThrow(message);
  });
});

describe("the intensity curve", () => {
  it("follows the closed form, with both sides of each jump", () => {
    const curve = intensityCurve(hawkes, streamOf(times), { from: 0.5, to: 2, points: 30 });
    expect(curve.events.map(({ time }) => time)).toEqual(times.slice(1));
    curve.times.forEach((time, point) => {
      const isAfterJump = time === curve.times[point - 1];
      expect(curve.total[point]).toBeCloseTo(rateAt(time) + (isAfterJump ? 1.8 : 0), 4);
    });
    expect(curve.times.filter((time) => time === 1.37)).toHaveLength(2);
  });

  it("stays small over many events", () => {
    const curve = intensityCurve(hawkes, streamOf(Array.from({ length: 9000 }, (_, event) => event * Math.SQRT2)), {
      points: 100,
    });
    expect([curve.times.length, curve.events.length, curve.eventCount]).toEqual([100, 2000, 9000]);
    expect(curve.total.every((rate) => rate >= 0.5)).toBe(true);
  });
});
