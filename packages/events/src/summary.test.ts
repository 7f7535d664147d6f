import { expect, it } from "vitest";
import { summarizeLog } from "./summary";
import { logOf, read } from "./testing/files";

const { log } = await read("sequence,time,mark,x,y\na,0,p,0,0\na,1,q,0,0\na,1,p,,\na,9,p,4,2\nb,5,q,4,0\nb,10,q,1,0\n");

it("counts events by time, mark, gap and place", () => {
  const { events, markCounts, rate, gaps, grid } = summarizeLog(log, { bins: 2, gridSize: 2 });
  expect([events, markCounts, rate]).toEqual([
    6,
    [3, 3],
    {
      start: 0,
      width: 5,
      counts: [
        [2, 1],
        [1, 2],
      ],
    },
  ]);
  expect([gaps.zeros, gaps.counts.filter(Boolean), gaps.edges[0]]).toEqual([1, [1, 1, 1], 1]);
  expect(gaps.edges.at(-1)).toBeCloseTo(8);
  expect(grid?.cells).toEqual([
    { x: 1, y: 0.5, count: 3 },
    { x: 3, y: 0.5, count: 1 },
    { x: 3, y: 1.5, count: 1 },
  ]);
});

it("looks at one range and one sequence", () => {
  expect(summarizeLog(log, { start: 1, end: 5 }).sample.map(({ time }) => time)).toEqual([1, 1, 5]);
  expect(summarizeLog(log, { sequence: "b" })).toMatchObject({ start: 5, end: 10, events: 2 });
  expect(summarizeLog(log, { start: 20 })).toMatchObject({ events: 0, sample: [], grid: undefined });
  expect(() => summarizeLog(log, { sequence: "c" })).toThrow(/no sequence "c"/);
});

it("thins evenly over all sequences", () => {
  const many = logOf(Array.from({ length: 100 }, (_, sequence) => [0, 1, 2].map((event) => 3 * sequence + event)));
  expect(summarizeLog(many, { maxEvents: 6 }).sample.map(({ time }) => time)).toEqual([0, 50, 100, 150, 200, 250]);
});

it("keeps the largest event and a mark's only event in a thinned sample", () => {
  const times = Array.from({ length: 10_000 }, (_, index) => index);
  const marks = Int32Array.from(times, (time) => Number(time === 777));
  const magnitudes = Float64Array.from(times, (time) => (time === 4321 ? 7 : (time % 97) / 50));
  const { sample } = summarizeLog(
    { ...logOf([times], { marks, magnitudes }), marks: ["common", "rare"] },
    { maxEvents: 100 },
  );
  expect(sample.length).toBeLessThanOrEqual(100);
  expect(sample.map(({ time }) => time)).toEqual(expect.arrayContaining([0, 777, 4321]));
  expect(Math.max(...sample.slice(1).map(({ time }, index) => time - sample[index].time))).toBeLessThan(110);
});
