import type { EventLog } from "@aftershock/events";
import { expect, it } from "vitest";
import { baselinesOf, type IssuedForecast, longestUsualGap, scoreIssued } from "./live-record";

/** An event at each whole time up to `last`. */
function steady(last: number): EventLog {
  const times = Float64Array.from({ length: last + 1 }, (_, time) => time);
  const sequences = [{ id: "0", times, marks: new Int32Array(times.length) }];
  return { sequences, marks: ["event"], clock: { kind: "number" } };
}

function issued(start: number, count: number, label = "a"): IssuedForecast {
  const span = { start, end: start + 10, sequences: [] };
  const quantiles = Object.fromEntries([0.05, 0.25, 0.5, 0.75, 0.95].map((level) => [level, count]));
  return { ...span, label, count: { mean: count, quantiles }, baselines: baselinesOf(steady(100), span) };
}

it("scores a forecast by the mean pinball loss, beside baselines that knew only its past", () => {
  const { outcomes, scores } = scoreIssued(steady(100), [issued(70, 14), issued(80, 10, "b")]);
  expect(outcomes).toEqual([
    { state: "scored", observed: 10, loss: 2 },
    { state: "scored", observed: 10, loss: 0 },
  ]);
  expect(
    scores.map(({ method, forecasts, pinballLoss, coverage, bias }) => [
      method,
      forecasts,
      pinballLoss,
      coverage,
      bias,
    ]),
  ).toEqual([
    ["schedule", 2, 1, 0.5, 2],
    ["a", 1, 2, 0, 4],
    ["b", 1, 0, 1, 0],
    ["seasonal-naive", 2, 0, 1, 0],
    ["recent-quantile", 2, 0, 1, 0],
  ]);
});

it("does not take a dead feed or an unobserved span for a count of nothing", () => {
  const data = { ...steady(100), unobserved: [{ start: 62.2, end: 62.4 }] };
  const forecasts = [60, 90.5, 95, 99].map((start) => issued(start, 10));
  expect(longestUsualGap(data)).toBe(1);
  const states = (now?: number) => scoreIssued(data, forecasts, now).outcomes.map(({ state }) => state);
  expect(states()).toEqual(["unobserved", "open", "open", "open"]);
  expect(states(106)).toEqual(["unobserved", "scored", "waiting", "open"]);
});
