import { expect, it } from "vitest";
import { logGammaSurvival } from "./incomplete-gamma";
import { erfc, logGamma, logSumExp } from "./special-functions";

it("gives the Poisson sum for whole shapes, also where the survival underflows", () => {
  for (const shape of [1, 2, 7, 150]) {
    for (const x of [0.01, 1, 7.9, 8.1, 140, 160, 5000]) {
      const terms = Array.from({ length: shape }, (_, count) => count * Math.log(x) - x - logGamma(count + 1));
      expect(logGammaSurvival(shape, x)).toBeCloseTo(logSumExp(terms), 9);
    }
  }
});

it("gives erfc(√x) for the shape ½", () => {
  for (const x of [1e-12, 0.3, 1.49, 1.51, 30]) {
    expect(logGammaSurvival(0.5, x)).toBeCloseTo(Math.log(erfc(Math.sqrt(x))), 9);
  }
});
