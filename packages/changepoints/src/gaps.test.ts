import { Random } from "@aftershock/base";
import { type EventLog, setUnobserved } from "@aftershock/events";
import { expect, it } from "vitest";
import { findChangePoints } from "./find-change-points";

function logAt(rateAt: (time: number) => number): EventLog {
  const random = new Random(4);
  const times: number[] = [];
  for (let time = 0; time < 200; time += random.exponential() / 20) {
    if (20 * random.uniform() < rateAt(time)) times.push(time);
  }
  const sequence = { id: "a", times: Float64Array.from(times), marks: new Int32Array(times.length) };
  return { sequences: [sequence], marks: ["event"], clock: { kind: "number" } };
}

const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
const log = logAt((time) => (time < 60 ? 5 : time < 120 ? 0 : time < 160 ? 15 : 5));

it("reports an outage as a segment with no events, beside the other changes", async () => {
  const { changePoints, segments, warnings } = await findChangePoints(log);
  expect(changePoints.map(({ time }) => time)).toEqual(near([60, 120, 160], -0.4));
  expect(segments.map(({ rate }) => rate)).toEqual(near([5, 0, 15, 5], -0.4));
  expect(segments.slice(1).map(({ start }) => start)).toEqual(segments.slice(0, -1).map(({ end }) => end));
  expect(warnings.join()).toMatch(/--unobserved/);
});

it("finds no change in unobserved time, and gives later ones their true times", async () => {
  const steady = logAt((time) => (time < 160 ? 5 : 15));
  const { changePoints, segments } = await findChangePoints(setUnobserved(steady, [{ start: 60, end: 120 }]));
  expect(changePoints.map(({ time }) => time)).toEqual(near([160], -0.4));
  expect(segments.map(({ rate }) => rate)).toEqual(near([5, 15], -0.4));
});
