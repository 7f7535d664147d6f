import { detectEnds, type EventLog } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { describe, expect, it } from "vitest";
import { backtest } from "../backtest/backtest";
import { forecastData } from "../data-forecast/forecast-data";
import { type CaseProcess, caseLog, FADING, TICKETS } from "../testing/case-logs";
import { forecastCases } from "./open-cases";
import { knownAt } from "./standing";

/** Eight tickets arrive a day, and each takes six days on average, so 48 are open on average. */
const desk: EventLog = {
  ...caseLog(TICKETS, { cases: 1200, arrivals: 150, until: () => 150 }),
  clock: { kind: "date", unit: "day" },
};

describe("detecting ends", () => {
  const endless: CaseProcess = {
    marks: ["a", "b"],
    next: (mark, random) => ({ wait: Math.exp(2 * random.normal()), mark: 1 - mark }),
  };
  const long = caseLog(endless, { cases: 200, arrivals: 1e5, until: () => 1.1e5 });
  it("finds a closing mark, and silences that are far longer than any gap", () => {
    expect(detectEnds(desk)?.closingMarks).toEqual(["closed"]);
    expect(detectEnds(caseLog(TICKETS, { cases: 50 }))?.closingMarks).toEqual(["closed"]);
    expect(detectEnds(caseLog(FADING, { cases: 200, arrivals: 400, until: () => 400 }))?.closingMarks).toEqual([]);
  });
  it.each([
    ["trials with windows", caseLog(endless, { cases: 200, until: () => 30, hasWindows: true })],
    ["users who go quiet for a while", caseLog(endless, { cases: 200, arrivals: 300, until: () => 300 })],
    [
      "sequences that were cut to a length",
      {
        ...long,
        sequences: long.sequences.map((one) => ({
          ...one,
          times: one.times.slice(0, 37),
          marks: one.marks.slice(0, 37),
        })),
      },
    ],
  ])("leaves alone %s", (_, log) => {
    expect(detectEnds(log)).toBeUndefined();
  });
});

it("lists the open cases, with risks that what followed bears out, from what was known alone", async () => {
  const request = { at: 100, due: 8, horizon: 14, samples: 200 };
  const result = await forecastCases(desk, request);
  const isOpen = desk.sequences.filter(({ times }) => times[0] <= 100 && times[times.length - 1] > 100);
  expect(result.cases.map(({ sequence }) => sequence).sort()).toEqual(isOpen.map(({ id }) => id).sort());
  const risks = result.cases.map(({ probabilityOfLate }) => probabilityOfLate);
  expect(risks).toEqual(risks.toSorted((a, b) => b - a));
  const late = isOpen.filter(({ times }) => times[times.length - 1] - times[0] > 8).length;
  expect(Math.abs(result.expectedLate - late)).toBeLessThan(7);

  const { arrivals, closures, backlog, periods = [] } = result.desk ?? {};
  expect(periods).toHaveLength(14);
  expect((arrivals?.mean ?? 0) / 112).toBeCloseTo(1, 0.5);
  expect((backlog?.mean ?? 0) / 48).toBeCloseTo(1, 0.5);
  expect(backlog?.mean).toBeCloseTo(result.open + (arrivals?.mean ?? 0) - (closures?.mean ?? 0), 1);
  expect(backlog?.observed).toBe(result.open + (arrivals?.observed ?? 0) - (closures?.observed ?? 0));

  const blind = await forecastCases(knownAt(desk, 100), request);
  expect(blind.cases).toEqual(result.cases);
  expect(blind.desk?.backlog.quantiles).toEqual(backlog?.quantiles);
});

it("backtests the backlog, with ranges as wide as chance makes them", async () => {
  const { scores, forecasts } = await backtest(desk, { horizon: 7, measure: "backlog", origins: 8, samples: 200 });
  expect(scores.map(({ method }) => method)).toEqual(["stages", "no-change", "recent-quantile"]);
  // A week on, the backlog's standard deviation is about 6.6, so its 90% range is about 22 wide.
  const width = mean(forecasts.map(({ count }) => count.quantiles[0.95] - count.quantiles[0.05]));
  expect(width).toBeGreaterThan(18);
  expect(width).toBeLessThan(28);
  expect(Math.abs(scores[0].bias)).toBeLessThan(5);
  expect(scores[0].coverage).toBeGreaterThan(0.7);
  const openAt = (time: number): number =>
    desk.sequences.filter(
      ({ times, marks }) => times[0] <= time && (marks.at(-1) !== 2 || times[times.length - 1] > time),
    ).length;
  expect(forecasts.map(({ observed }) => observed)).toEqual(forecasts.map(({ at }) => openAt(at + 7)));
});

it.each([
  ["on one clock", desk],
  ["each from 0", caseLog(TICKETS, { cases: 300, until: (random) => 15 * random.exponential() })],
])("forecasts no events for closed tickets with no model, %s", async (_, log) => {
  const { forecasts } = await forecastData(log, { horizon: 5, paths: 0 });
  const closed = new Set(log.sequences.filter(({ marks }) => marks.at(-1) === 2).map(({ id }) => id));
  const meansOf = (wanted: boolean): number[] =>
    forecasts.filter(({ sequence }) => closed.has(sequence) === wanted).map(({ count }) => count.mean);
  expect(Math.max(...meansOf(true))).toBeLessThan(0.05);
  expect(mean(meansOf(false))).toBeGreaterThan(1.3);
  expect(mean(meansOf(false))).toBeLessThan(2.5);
});

it("takes a date with no time of day for the whole of that day", async () => {
  const sequences = desk.sequences.map((one) => ({ ...one, times: one.times.map(Math.floor) }));
  const result = await forecastCases({ ...desk, sequences }, { at: 100, horizon: 2, samples: 100 });
  expect(result.at).toBeCloseTo(101, 3);
  const { arrivals, closures } = result.desk ?? {};
  expect((arrivals?.mean ?? 0) / 16).toBeCloseTo(1, 0.3);
  expect((closures?.mean ?? 0) / 16).toBeCloseTo(1, 0.3);
  expect(arrivals?.observed).toBe(sequences.filter(({ times }) => times[0] === 101 || times[0] === 102).length);
});
