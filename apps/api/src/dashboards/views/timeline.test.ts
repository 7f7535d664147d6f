import type { Clock, EventLog } from "@aftershock/events";
import { renderText } from "@aftershock/report";
import fc from "fast-check";
import { expect, it } from "vitest";
import { stalenessOf } from "../staleness";
import { observedViews } from "./observed";
import { longestPause, timelineOf } from "./timeline";

const HOUR = 3600;
const DAY = 24 * HOUR;
const clock: Clock = { kind: "date", unit: "second", zone: "America/Toronto" };
const at = (date: string): number => Date.parse(date) / 1000;

function logOf(...sequences: number[][]): EventLog {
  return {
    clock,
    marks: ["event"],
    sequences: sequences.map((times, index) => ({
      id: String(index),
      times: Float64Array.from(times),
      marks: new Int32Array(times.length),
    })),
  };
}

it("has a period for the latest event, after its origin, for data of any size, age and clock", () => {
  const clocks = fc.constantFrom<Clock>(clock, { kind: "date", unit: "day" }, { kind: "number" });
  const seconds = fc.integer({ min: -1, max: 95 }).map((power) => (power < 0 ? 0 : 10 ** (power / 10)));
  const property = fc.property(
    clocks,
    seconds,
    seconds,
    fc.integer({ min: 1, max: 1e6 }),
    (clock, span, age, events) => {
      const now = at("2025-03-09T08:30:00Z");
      const unit = clock.kind === "date" && clock.unit === "day" ? DAY : 1;
      const extent = { clock, events, start: (now - age - span) / unit, end: (now - age) / unit };
      const { edges, origin, current, standpoint } = timelineOf(extent, 1000 * now);
      expect(edges).toEqual([...new Set(edges)].sort((a, b) => a - b));
      expect(edges.length).toBeLessThan(70);
      expect([0 <= origin, origin <= current, extent.end <= standpoint]).toEqual([true, true, true]);
      expect([edges[current] <= standpoint, standpoint < edges[current + 1]]).toEqual([true, true]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("stands at the present for a feed that has just stopped, and at the last event for a record of the past", () => {
  const end = at("2025-03-09T20:00:00Z");
  const extent = { clock, start: end - 400 * DAY, end, events: 4000 };
  const recent = timelineOf(extent, 1000 * (end + 2 * DAY));
  expect(recent).toMatchObject({ by: "day", standpoint: end + 2 * DAY, isPresent: true });
  // The clocks went forward on the 9th.
  expect(recent.edges).toEqual(expect.arrayContaining([at("2025-03-09T05:00:00Z"), at("2025-03-10T04:00:00Z")]));
  expect(timelineOf(extent, 1000 * (end + 300 * DAY))).toMatchObject({ standpoint: end, isPresent: false });
});

it("judges neither the period under way nor one that was not recorded", () => {
  const edges = [0, 1, 2, 3, 4].map((hour) => hour * HOUR);
  const log = { ...logOf([0, 10, 20], [HOUR, 3 * HOUR]), unobserved: [{ start: 2 * HOUR, end: 2.5 * HOUR }] };
  const count = { mean: 3, quantiles: { "0.05": 2, "0.95": 5 } };
  const periods = edges.slice(1).map((to, index) => ({ from: edges[index], to, count }));
  const timeline = { edges, origin: 0, current: 3, standpoint: 3 * HOUR, isPresent: false, by: "hour" as const };
  const text = renderText(observedViews(log, timeline, { periods, warnings: [] })).replaceAll("\n", " ");
  expect(text).toMatch(
    /^4 events came in the 2 full hours .* where 6(\.0)? were forecast\. 1 of the 2 hours fell within/,
  );
});

it("calls data old after a silence beyond the dataset's own pauses, and a panel stale when it fails or lags", () => {
  const longestPauseSeconds = longestPause(logOf([0, 3 * DAY], [DAY])) ?? null;
  expect(longestPauseSeconds).toBe(2 * DAY);
  const version = { summary: { clock, end: 3 * DAY }, createdAt: new Date(0) };
  const result = { part: "views", error: null, behindSince: null, refreshedAt: new Date(0), longestPauseSeconds };
  const reason = (days: number, changes = {}, staleAfterSeconds: number | null = null) =>
    stalenessOf([{ ...result, ...changes }], version, { staleAfterSeconds, now: 1000 * days * DAY })?.reason;
  expect([reason(5.9), reason(6.1), reason(3.1, {}, HOUR)]).toEqual([undefined, "OLD_DATA", "OLD_DATA"]);
  expect([reason(3, { error: "No." }), reason(3, { behindSince: new Date(0) })]).toEqual(["REFRESH_FAILED", "BEHIND"]);
});
