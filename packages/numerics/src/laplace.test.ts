import { Random } from "@aftershock/base";
import { expect, it } from "vitest";
import { laplacePosterior } from "./laplace";
import { mean } from "./statistics";

it("is exact for a normal likelihood", () => {
  // One observation of x + y = 3 with variance 1 gives the mean (1, 1) and the covariance [[2, −1], [−1, 2]] / 3.
  const { mode, draw } = laplacePosterior(([x, y]) => -((x + y - 3) ** 2) / 2, 2);
  for (const value of mode) expect(value).toBeCloseTo(1, 3);
  const random = new Random(1);
  const offsets = Array.from({ length: 20_000 }, () => draw(random).map((value) => value - 1));
  expect(mean(offsets.map(([x]) => x * x))).toBeCloseTo(2 / 3, 1);
  expect(mean(offsets.map(([x, y]) => x * y))).toBeCloseTo(-1 / 3, 1);
});
