import { expect, test } from "vitest";
import { collectDimension, formatInterval, parseInterval, parseSeeds } from "./flag-values";

test.each([
  ["width=16,32", { name: "width", values: [16, 32] }],
  ["kernel=power, exponential", { name: "kernel", values: ["power", "exponential"] }],
  ["rotation=true,false", { name: "rotation", values: [true, false] }],
  ["dropout=0..0.5", { name: "dropout", min: 0, max: 0.5, log: false }],
  ["learningRate=1e-4..0.1:log", { name: "learningRate", min: 0.0001, max: 0.1, log: true }],
])("--vary %s", (text, dimension) => {
  expect(collectDimension(text)).toEqual([dimension]);
});

test("what is not a list, a range, an interval or a list of seeds is refused", () => {
  for (const text of ["width", "=1,2", "width=", "width=a..b", "width=1..9:ln"])
    expect(() => collectDimension(text)).toThrow();
  for (const text of ["6", "h", "-1h", "6 hours"]) expect(() => parseInterval(text)).toThrow(/such as/);
  for (const text of ["", "1,,2", "-1", "0.5"]) expect(() => parseSeeds(text)).toThrow();
});

test("an interval is written back in its largest whole unit", () => {
  expect(["90s", "60m", "1.5h", "14d"].map(parseInterval).map(formatInterval)).toEqual(["90s", "1h", "90m", "2w"]);
});
