import { expect, it } from "vitest";
import { parseLocalTime, zoneAxis } from "./local-time";

it("reads a bare year or month as its start, honours an offset, and guesses no order of day and month", () => {
  expect(parseLocalTime("2023", "Asia/Tokyo")).toBe(Date.parse("2022-12-31T15:00Z"));
  expect(parseLocalTime("2023-03", "+02:00")).toBe(Date.parse("2023-02-28T22:00Z"));
  expect(parseLocalTime("2023-03-01T00:00:00Z", "Asia/Tokyo")).toBe(Date.parse("2023-03-01T00:00Z"));
  expect(parseLocalTime("2023-11-05 01:30 −05:00", "America/Toronto")).toBe(Date.parse("2023-11-05T06:30Z"));
  expect(parseLocalTime("01/02/2023", "UTC")).toBeNaN();
});

it("puts ticks at round local times, across a change of the clocks", () => {
  const labelled = (from: string, to: string, count: number): string[] => {
    const { ticks, tickFormat } = zoneAxis(Date.parse(from), Date.parse(to), count, "America/Toronto");
    return ticks.map((tick) => `${tick.toISOString().slice(0, 13)} ${tickFormat(tick)}`);
  };
  expect(labelled("2023-03-12T04:30Z", "2023-03-12T08:30Z", 4)).toEqual([
    "2023-03-12T05 00:00\nMar 12",
    "2023-03-12T06 01:00",
    "2023-03-12T07 03:00",
    "2023-03-12T08 04:00",
  ]);
  expect(labelled("2022-09-15T00:00Z", "2023-04-15T00:00Z", 3)).toEqual([
    "2022-10-01T04 Oct\n2022",
    "2023-01-01T05 Jan\n2023",
    "2023-04-01T04 Apr",
  ]);
});
