import { expect, test } from "vitest";
import {
  phrase,
  renderCsv,
  renderLatex,
  renderPhrase,
  renderText,
  type TableView,
  tableText,
  time,
  timeFormatter,
} from ".";
import { juneDay } from "./testing/sample-views";

const TORONTO = { zone: "America/Toronto" };

const PERIODS: TableView = {
  kind: "table",
  id: "periods",
  title: "By day",
  columns: [
    { key: "from", heading: "Day", type: "time" },
    { key: "to", type: "time" },
    { key: "mean", heading: "Mean", type: "number" },
    { key: "low", toKey: "high", heading: "90% interval", type: "count" },
    { key: "any", heading: "Any", type: "percent", samples: 1000 },
  ],
  rows: [
    { from: juneDay(1), to: juneDay(2), mean: 1234.5678, low: 1100, high: 1400, any: 1 },
    { from: juneDay(2), to: juneDay(3), mean: -0.012345, low: null, high: null, any: 0 },
  ],
};

function shown(times: (string | number)[], zone?: string): string[] {
  const format = timeFormatter(times, { zone });
  return times.map((each) => format(each));
}

test("text is rounded, aligned and in the zone that it names", () => {
  expect(renderText([PERIODS], TORONTO).split("\n")).toEqual([
    "By day",
    "Day            Mean    90% interval     Any",
    "2024-06-01    1,235  1,100 to 1,400  >99.9%",
    "2024-06-02  -0.0123               –  <0.10%",
    "",
    "Dates are in America/Toronto.",
  ]);
});

test("CSV is exact and in UTC, and holds the rows and columns that are not shown", () => {
  expect(renderCsv({ ...PERIODS, limit: 1 }).split("\n")).toEqual([
    "from,to,mean,low,high,any",
    "2024-06-01T04:00:00.000Z,2024-06-02T04:00:00.000Z,1234.5678,1100,1400,1",
    "2024-06-02T04:00:00.000Z,2024-06-03T04:00:00.000Z,-0.012345,,,0",
    "",
  ]);
});

test("a LaTeX table sets numbers right and names the zone in its caption", () => {
  const latex = renderLatex([PERIODS], TORONTO);
  expect(latex).toContain("\\caption{By day. Dates are in America/Toronto.}");
  expect(latex).toContain("\\begin{tabular}{lrrr}");
  expect(latex).toContain("2024-06-02 & $-$0.0123 & -- & \\textless{}0.10\\% \\\\\n\\bottomrule");
});

test("a table that is cut says so, and can keep its greatest rows in their order", () => {
  const rows = [3, 9, 1, 12, 5].map((score) => ({ score }));
  const table: TableView = { ...PERIODS, columns: [{ key: "score", heading: "Score", type: "count" }], rows, limit: 2 };
  expect(tableText(table)).toMatchObject({ rows: [["3"], ["9"]], description: "The first 2 of 5." });
  expect(tableText({ ...table, keepGreatest: "score" })).toMatchObject({
    rows: [["9"], ["12"]],
    indexes: [1, 3],
    description: "The top 2 of 5, by score.",
  });
});

test("times are shown just finely enough to tell them apart", () => {
  const at = (...clocks: string[]) =>
    shown(clocks.map((clock) => `2024-03-01T${clock}Z`)).map((text) => text.slice(11));
  expect(at("09:22:10", "11:23:50")).toEqual(["09:22", "11:23"]);
  expect(at("09:22:00", "09:23:00")).toEqual(["09:22", "09:23"]);
  expect(at("09:22:10", "09:23:50")).toEqual(["09:22:10", "09:23:50"]);
  expect(at("09:22:10", "09:22:50")).toEqual(["09:22:10", "09:22:50"]);
  expect(at("09:22:10", "09:22:10.250")).toEqual(["09:22:10.000", "09:22:10.250"]);
  expect(shown([1890.35, 0.1 + 0.2, 0.3])).toEqual(["1890.35", "0.3", "0.3"]);
  expect(shown([1700000000.25, 1700000000.75, 1700000000.77])).toEqual([
    "1700000000.25",
    "1700000000.75",
    "1700000000.77",
  ]);
});

test("midnight is the zone's, and an hour that the clocks repeat has its offset", () => {
  expect(shown(["2024-02-29T15:00:00Z"], "Asia/Tokyo")).toEqual(["2024-03-01"]);
  expect(shown(["2024-02-29T15:00:00Z"], "+05:30")).toEqual(["2024-02-29 20:30"]);
  const night = ["04:30", "05:30", "06:30", "07:30"].map((clock) => `2023-11-05T${clock}:00Z`);
  expect(shown(night, TORONTO.zone).map((text) => text.slice(11))).toEqual([
    "00:30",
    "01:30 −04:00",
    "01:30 −05:00",
    "02:30",
  ]);
});

test("a phrase survives JSON, and its times follow the zone", () => {
  const words = phrase`In ${{ type: "duration", unit: "day", value: 0.25 }} from ${time("2024-06-01T06:22:00Z")}.`;
  expect(renderPhrase(JSON.parse(JSON.stringify(words)), TORONTO)).toBe("In 6 h from 2024-06-01 02:22.");
});

test("columns line up in a terminal when names have wide or combining characters", () => {
  const columns: TableView["columns"] = [
    { key: "mark", heading: "Mark", type: "text" },
    { key: "events", heading: "N", type: "count" },
  ];
  const rows = ["東京都", "e\u0301"].map((mark) => ({ mark, events: 1 }));
  expect(renderText([{ ...PERIODS, title: "", columns, rows }])).toBe("Mark    N\n東京都  1\ne\u0301       1");
});
