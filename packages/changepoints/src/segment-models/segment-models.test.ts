import { sum } from "@aftershock/numerics";
import { expect, test } from "vitest";
import { gainAt } from "../searches/best-split";
import { simulateRegimes } from "../simulation";
import { toTimeline } from "../timeline";
import { HawkesSegments } from "./hawkes";
import { PoissonSegments } from "./poisson";

const bursty = toTimeline(simulateRegimes([{ until: 2000, baselines: [0.6, 0.3], branching: 0.5 }], 1).sequences, 2);

test("a Poisson segment's likelihood is Σ n·log(n/T) − n", () => {
  const counts = [0, 1].map((mark) => bursty.marks.filter((each) => each === mark).length);
  const expected = sum(counts.map((count) => count * Math.log(count / 2000) - count));
  expect(PoissonSegments.of(bursty).fit(0, bursty.size).logLikelihood).toBeCloseTo(expected, 6);
});

test("the running Poisson gains equal those of separate fits", () => {
  const model = PoissonSegments.of(bursty);
  const gains = model.gains(100, 400);
  for (const index of [101, 150, 399]) expect(gains[index - 100]).toBeCloseTo(gainAt(model, 100, index, 400), 6);
});

test("Hawkes segments recover the branching ratio, and their steps' terms sum to their likelihood", () => {
  const segments = HawkesSegments.of(bursty);
  const regime = segments.model(segments.steady).fit(0, bursty.size);
  expect(Math.abs(regime.drivenShare - 0.5)).toBeLessThan(0.07);
  expect(sum(regime.terms(0, bursty.size))).toBeCloseTo(regime.logLikelihood, 3);
  expect(regime.logLikelihood).toBeCloseTo(segments.steady.logLikelihood, 0);
});
