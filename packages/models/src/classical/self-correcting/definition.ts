import { addScaled, dot, sum } from "@aftershock/numerics";
import { defineModel, type FitContext, type ModelDefinition, type ModelState } from "@aftershock/process";
import { z } from "zod";
import { fitBySolver, iterationsOption, storedValues, storedVector } from "../fit-by-solver";
import { countScored, countTraining, UNSEEN_COUNT } from "../training-counts";
import { selfCorrectingLikelihood } from "./likelihood";
import { selfCorrectingProcess } from "./process";

const options = z.strictObject({ iterations: iterationsOption });

/** Per mean gap. Evenly spaced events would otherwise take the growth, and the likelihood, to infinity. */
const MOST_GROWTH = 20;

export const selfCorrecting: ModelDefinition<typeof options> = defineModel({
  name: "self-correcting",
  title: "Self-correcting process",
  summary: "Stress builds with time and each event releases some, so events come more evenly than at random.",
  options,
  objectives: ["mle"],
  answers: ["predict", "forecast", "parameters"],
  neural: false,
  auto: [{ rank: 110, cost: 20, leastEvents: 20 }],
  fit,
  restore: async ({ marks, scaling }, state) => {
    const [level, growth, drop] = storedValues(state, "stress", 3);
    const rates = Array.from(
      storedValues(state, "shares", marks.length),
      (share) => (share * Math.exp(level)) / scaling.meanGap,
    );
    return selfCorrectingProcess({ rates, growth: growth / scaling.meanGap, drop });
  },
});

async function fit(context: FitContext<z.output<typeof options>>): Promise<ModelState> {
  const { train, validation, spec } = context;
  const { meanGap } = spec.scaling;
  const { events, byMark, exposure } = countTraining(train);
  const counts = byMark.map((count) => count || UNSEEN_COUNT);
  const total = sum(counts);
  const shares = counts.map((count) => count / total);
  const logShares = shares.map((share) => Math.log(share / meanGap));
  const start = Float64Array.of(Math.log((events * meanGap) / exposure), 0, 0);
  const information = new Float64Array(9);
  selfCorrectingLikelihood(train, meanGap, start, undefined, information);
  const held = validation && { log: validation, ...countScored(validation) };
  const stress = await fitBySolver(context, {
    start,
    lower: Float64Array.of(Number.NEGATIVE_INFINITY, 0, 0),
    upper: Float64Array.of(Number.POSITIVE_INFINITY, MOST_GROWTH, Number.POSITIVE_INFINITY),
    iterations: spec.options.iterations,
    curvature: { blocks: [{ indices: [0, 1, 2], matrix: information.map((entry) => entry / events) }] },
    objective: (point, gradient) => {
      const slopes = new Float64Array(3);
      const value = selfCorrectingLikelihood(train, meanGap, point, slopes);
      addScaled(gradient, -1 / events, slopes);
      return -value / events;
    },
    lossOffset: -dot(byMark, logShares) / events,
    validate:
      held &&
      ((point) => (selfCorrectingLikelihood(held.log, meanGap, point) + dot(held.byMark, logShares)) / held.events),
  });
  return { arrays: { stress: storedVector(stress), shares: storedVector(shares) } };
}
