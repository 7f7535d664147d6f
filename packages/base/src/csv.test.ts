import { expect, test } from "vitest";
import { csvLine, csvText } from "./csv";

test.each([
  ["=A1", "'=A1"],
  ["+1", "'+1"],
  ["-1+1", "'-1+1"],
  ["@x", "'@x"],
  ["\t=1", '"\'\t=1"'],
  [" =1", "' =1"],
  ["a;=1", '"a;=1"'],
  [' @a,"b"\n', '"\' @a,""b""\n"'],
  ["-1.5", "-1.5"],
  [-2e-30, "-2e-30"],
])("the cell %j is no formula, and a negative number stays one", (value, written) => {
  expect(csvLine([value])).toBe(`${written}\n`);
});

test("missing values are empty cells, and a header is text like any other", () => {
  const rows = [
    ["=name", "seen", "score"],
    [null, true, undefined],
  ];
  expect(csvText(rows, "\r\n")).toBe("'=name,seen,score\r\n,true,\r\n");
});
