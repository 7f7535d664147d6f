import { expect, test } from "vitest";
import { parameterRows } from "./parameter-rows";

test("parameters are labelled by mark and paired with their errors, and matrices are left out", () => {
  const parameters = {
    kernel: "sum-of-exponentials",
    baseline: [0.5, 2],
    branching: [
      [0.1, 0.2],
      [0.3, 0.4],
    ],
    components: [{ decay: 3 }, { decay: 4 }],
    standardErrors: { baseline: [0.01, null], components: [{ decay: null }, { decay: 0.5 }] },
  };
  expect(parameterRows(parameters, ["a", "b"]).map(({ label, value, error }) => [label, value, error])).toEqual([
    ["Kernel", "sum-of-exponentials", undefined],
    ["Baseline: a", 0.5, 0.01],
    ["Baseline: b", 2, undefined],
    ["Components 1: decay", 3, undefined],
    ["Components 2: decay", 4, 0.5],
  ]);
  expect(parameterRows(null, [])).toEqual([]);
});
