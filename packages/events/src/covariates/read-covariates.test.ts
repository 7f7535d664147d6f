import { describe, expect, it } from "vitest";
import { valueAt } from "../attributes";
import type { Clock, CovariateTable } from "../event-log";
import { readData } from "../read/read-data";
import { formatTime } from "../time/clock";
import { addCovariates, readCovariates } from "./read-covariates";
import { covariatesKnownAt, rowAt, withCovariateValue } from "./tables";

const NUMBERS: Clock = { kind: "number" };
const ROME: Clock = { kind: "date", unit: "day", zone: "Europe/Rome" };
const file = (name: string, lines: string[]) => ({ name, bytes: Buffer.from(lines.join("\n")) });
const read = (clock: Clock, ...lines: string[]) => readCovariates(file("drivers.csv", lines), { clock });
const days = (...numbers: number[]) => numbers.map((day) => `2024-03-${String(day).padStart(2, "0")},${day}`);
const valuesAt = (table: CovariateTable, times: number[], column = 0) =>
  times.map((time) => valueAt(table.columns[column], rowAt(table, time)));

describe("a table of covariates", () => {
  it("holds numbers, yes and no, and categories, in any order of rows and in the events' zone", async () => {
    const { table, warnings } = await read(
      ROME,
      "date;rain;promotion;sky;discount;strike",
      "2024-03-31;1,5;No;sun;10%;",
      "2024-03-28;0;yes;cloud;0%;x",
      "2024-03-29;2;no;Sun;0%;",
      "2024-03-30;0;YES;sun;5%;",
    );
    expect(warnings).toEqual([]);
    expect(table.columns.map(({ values }) => [...values])).toEqual([
      [0, 2, 0, 1.5],
      [1, 0, 1, 0],
      ["cloud", "sun", "sun", "sun"],
      [0, 0, 5, 10],
      [1, 0, 0, 0],
    ]);
    // The last day is an hour short, since the clocks go forward.
    const span = [table.starts[0], table.end].map((time) => formatTime(time, ROME));
    expect(span).toEqual(["2024-03-27T23:00:00.000Z", "2024-03-31T22:00:00.000Z"]);
  });

  it("ends a step after its last row, unless it lists only changes", async () => {
    const regular = (await read(NUMBERS, "t,x", "0,1", "2,2", "4,3", "6,4")).table;
    expect(valuesAt(regular, [-1, 0, 1.9, 2, 7.9, 8])).toEqual([null, 1, 1, 2, 4, null]);
    const changes = (await read(NUMBERS, "t,x", "0,1", "30,2", "31,3", "90,4")).table;
    expect(valuesAt(changes, [29, 1000])).toEqual([1, 4]);
  });

  it("takes from and to, whether or not the last day is meant to be part of a span", async () => {
    const inclusive = await read(ROME, "from,to,price", "2024-03-01,2024-03-07,3", "2024-03-08,2024-03-09,4");
    const exclusive = await read(ROME, "from,to,price", "2024-03-01,2024-03-08,3", "2024-03-08,2024-03-10,4");
    expect(inclusive).toEqual(exclusive);
    expect(inclusive.warnings).toEqual([]);
  });

  it("keeps both of the hours that read alike when the clocks go back", async () => {
    const hours = ["01", "02", "02", "03"].map((hour, index) => `2024-10-27 ${hour}:00,${index}`);
    const { table } = await read(ROME, "time,x", ...hours);
    expect([...table.starts].map((time) => Math.round(24 * (time - table.starts[0])))).toEqual([0, 1, 2, 3]);
  });

  it.each([
    [/a hole from 2024-03-05 .*to 2024-03-09/, ["date,x", ...days(1, 2, 3, 4, 9, 10)]],
    [/"x" in drivers.csv has 1 hole.*2024-03-03/, ["date,x", ...days(1, 2), "2024-03-03,", ...days(4)]],
    [/a hole from 2024-03-05/, ["from,to,x", "2024-03-01,2024-03-05,1", "2024-03-09,2024-03-12,2"]],
    [/another time zone, "-05:00".*Europe\/Rome/, ["time,x", "2024-03-01T00:00-05:00,1", "2024-03-02T00:00-05:00,2"]],
    [/another time zone, "Asia\/Tokyo"/, ["date,timezone,x", "2024-03-01,Asia/Tokyo,1", "2024-03-02,Asia/Tokyo,2"]],
  ])("warns with %s", async (warning, lines) => {
    expect((await read(ROME, ...lines)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [/lines 3 and 4 overlap/, ROME, ["date,x", ...days(1, 2), "2024-03-02,7"]],
    [/lines 2 and 3 overlap/, NUMBERS, ["from,to,x", "0,10,1", "5,20,2"]],
    [/has dates, but the times of the events are plain numbers/, NUMBERS, ["date,x", ...days(1, 2)]],
    [/plain numbers for times .* the events have dates/, ROME, ["time,x", "0,1", "1,2"]],
    [/line 4: "wet" in column "x" is not a number/, NUMBERS, ["t,x", "0,1", "1,2", "2,wet"]],
    [/no column of values/, ROME, ["date", "2024-03-01", "2024-03-02"]],
  ])("is refused with %s", async (message, clock, lines) => {
    await expect(read(clock, ...lines)).rejects.toThrow(message);
  });

  it("is said to be too short for the events", async () => {
    const events = await readData(file("events.csv", ["time", "2024-03-01 10:00", "2024-03-20 11:00"]));
    const { report } = await addCovariates(events, file("drivers.csv", ["date,x", ...days(1, 2, 3, 4)]));
    expect(report.warnings).toContainEqual(expect.stringMatching(/drivers.csv is too short.*2024-03-05.*2024-03-20/));
  });

  it("can be cut to what was known, and set for a span", async () => {
    const { table } = await read(NUMBERS, "t,x,y", "0,1,5", "2,2,6", "4,3,7", "6,4,8");
    expect(valuesAt(covariatesKnownAt(table, 3), [1, 3.5, 4])).toEqual([1, 2, null]);
    const changed = withCovariateValue(table, "x", 9, { start: 5, end: 12 });
    expect(valuesAt(changed, [4.5, 5, 11, 12])).toEqual([3, 9, 9, null]);
    expect(valuesAt(changed, [5, 7, 9], 1)).toEqual([7, 8, null]);
  });
});
