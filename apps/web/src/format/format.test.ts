import { addWait, formatDifference, formatNumber, formatPercent, formatScore, formatWait } from "@aftershock/report";
import { expect, test } from "vitest";
import { formatEventTime, formatRelative, waitBetween } from "./times";

test("numbers of any size stay readable, and missing ones show as a dash", () => {
  const values = [0, -0.123456, 1234567.8, 1.234e-7, Number.NaN, null];
  expect(values.map((value) => formatNumber(value))).toEqual(["0", "−0.123", "1,234,568", "1.23e−7", "–", "–"]);
  expect([formatScore(-0.5), formatDifference(0.5)]).toEqual(["−0.500", "+0.500"]);
});

test("a rare mark is never shown as impossible, nor a likely one as certain", () => {
  expect([1e-7, 0.0023, 0.99999, 1].map(formatPercent)).toEqual(["<0.01%", "0.23%", ">99.9%", "100.0%"]);
});

test("waits are in calendar time for dates and plain for numbers", () => {
  expect([formatWait(0.25, "day"), formatWait(90, "MINUTE"), formatWait(0.25, null)]).toEqual([
    "6 h",
    "90 min",
    "0.25",
  ]);
  const later = addWait("2024-02-28T12:00:00.000Z", 1.5, "day");
  expect(formatEventTime(later, "minute", "UTC")).toBe("2024-03-01 00:00");
  expect(waitBetween("2024-02-28T12:00:00.000Z", later, "hour")).toBe(36);
});

test("moments are told relative to now", () => {
  const now = Date.parse("2024-01-01T12:00:00Z");
  expect(formatRelative("2024-01-01T11:55:00Z", now)).toBe("5 minutes ago");
  expect(formatRelative("2024-01-03T12:00:00Z", now)).toBe("in 2 days");
});
