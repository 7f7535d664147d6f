import { expect, test } from "vitest";
import { checkTiming, dueTimes } from "./timing";

const NONE = { cron: null, intervalSeconds: null, timeZone: "UTC" };
const iso = (times: Date[]): string[] => times.map((time) => time.toISOString());

test("cron keeps to the wall clock of its zone when summer time begins", () => {
  const timing = { ...NONE, cron: "0 9 * * *", timeZone: "Europe/Paris" };
  expect(iso(dueTimes(timing, new Date("2025-03-29T00:00:00Z"), 2))).toEqual([
    "2025-03-29T08:00:00.000Z",
    "2025-03-30T07:00:00.000Z",
  ]);
});

test("an interval falls on the same instants whenever it is asked", () => {
  const timing = { ...NONE, intervalSeconds: 3600 };
  expect(iso(dueTimes(timing, new Date("2025-01-01T10:00:00Z"), 1))).toEqual(["2025-01-01T11:00:00.000Z"]);
  expect(iso(dueTimes(timing, new Date("2025-01-01T10:59:59Z"), 1))).toEqual(["2025-01-01T11:00:00.000Z"]);
});

test.each(["0 3 * * MON", "*/15 8-18 1,15 JAN-JUN wed", "@daily", "0 0 29 2 *"])("%s is accepted", (cron) => {
  expect(checkTiming({ ...NONE, cron, timeZone: "america/new_york" })).toEqual({
    ...NONE,
    cron,
    timeZone: "America/New_York",
  });
});

test.each([
  [{}, /either a cron expression or an interval/],
  [{ cron: "* * * * *", intervalSeconds: 60 }, /either/],
  [{ intervalSeconds: 1 }, /from 5 seconds/],
  [{ cron: "* * * * * *" }, /five fields/],
  [{ cron: "61 * * * *" }, /five fields/],
  [{ cron: "0 0 L * *" }, /five fields/],
  [{ cron: "0 0 30 2 *" }, /five fields/],
  [{ cron: "0 0 * * *", timeZone: "Mars/Olympus" }, /not a time zone/],
])("%o is refused", (timing, message) => {
  expect(() => checkTiming({ ...NONE, ...timing })).toThrow(message);
});
