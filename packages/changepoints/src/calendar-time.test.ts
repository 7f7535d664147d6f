import { expect, test } from "vitest";
import { findChangePoints } from "./find-change-points";
import { FIRST_DAY, SHAPES, simulateTraffic, type Traffic } from "./testing/traffic";

const OFFICE = { days: 56, daily: 40 };

test.each<[string, Partial<Traffic>]>([
  ["an office", {}],
  ["a shop across a change of the clocks", { shape: SHAPES.shop, zone: "Europe/Berlin", days: 91, daily: 20 }],
  ["dates alone", { datesOnly: true }],
  ["days off that no list names", { daily: 60, factorAt: (day) => ([15, 37].includes(Math.floor(day)) ? 0.1 : 1) }],
])("the calendar of %s is no change", async (_, traffic) => {
  const { changePoints, cycles } = await findChangePoints(simulateTraffic({ ...OFFICE, ...traffic }, 1));
  expect(changePoints).toEqual([]);
  expect(cycles).toContain("the day of the week");
});

test("a change in office traffic is found at its time, with the rates of an average day", async () => {
  const change = 30 + 13 / 24;
  const log = simulateTraffic({ ...OFFICE, factorAt: (day) => (day > change ? 1.8 : 1) }, 2);
  const { changePoints, segments } = await findChangePoints(log);
  expect(changePoints).toHaveLength(1);
  const [{ time, index, before, after }] = changePoints;
  expect(Math.abs(time - FIRST_DAY - change)).toBeLessThan(1);
  expect(log.sequences[0].times.filter((event) => event < time)).toHaveLength(index);
  expect(before.rate / 40).toBeCloseTo(1, 0.7);
  expect(after.rate / 72).toBeCloseTo(1, 0.7);
  expect(segments[0].start).toBe(log.sequences[0].times[0]);
});

test("with the calendar off, a week's working days are changes", async () => {
  const log = simulateTraffic({ ...OFFICE, days: 21, daily: 100, shape: (hour) => (hour < 120 ? 1 : 0.3) }, 3);
  const { changePoints, cycles } = await findChangePoints(log, { method: "poisson", calendar: "off" });
  expect(changePoints.length).toBe(5);
  expect(cycles).toBeUndefined();
});
