// A plug-in with one model: independent gaps from a gamma distribution, and marks drawn independently of them.
//   aftershock fit examples/data/earthquakes.csv --plugin examples/plugins/gamma-renewal.mjs --model gamma-renewal
import {
  defineModel,
  intensityProcess,
  logGamma,
  logGammaSurvival,
  markProbabilities,
  maximizeLikelihood,
  z,
} from "aftershock";

/** The parameters are logarithms, and the mean is relative to the data's mean gap, so the unit of time cannot matter. */
function gammaRenewal(spec, [logShape, logMean], probabilities) {
  const shape = Math.exp(logShape);
  const scale = (spec.scaling.meanGap * Math.exp(logMean)) / shape;
  return intensityProcess({
    marks: probabilities.length,
    parameters: { shape, scale },
    intensity(wait) {
      // Below a shape of 1 the hazard is infinite at a wait of 0.
      const x = Math.max(wait / scale, 1e-12);
      const logDensity = (shape - 1) * Math.log(x) - x - logGamma(shape);
      const hazard = Math.exp(logDensity - logGammaSurvival(shape, x)) / scale;
      return probabilities.map((probability) => probability * hazard);
    },
    compensator: (wait) => -logGammaSurvival(shape, wait / scale),
  });
}

export default defineModel({
  name: "gamma-renewal",
  title: "Gamma renewal process",
  summary: "Independent gaps from a gamma distribution: bursty below a shape of 1, and regular above it.",
  options: z.strictObject({
    maxShape: z.number().min(1).max(1000).default(100).describe("The largest shape that the fit may choose."),
  }),
  answers: ["predict", "forecast", "parameters"],
  auto: [{ cost: 100, leastEvents: 20 }],

  async fit(context) {
    const probabilities = markProbabilities(context.train);
    const point = await maximizeLikelihood(context, {
      start: [0, 0],
      lower: [-4, -10],
      upper: [Math.log(context.spec.options.maxShape), 10],
      process: (trial) => gammaRenewal(context.spec, trial, probabilities),
    });
    return { facts: { point, probabilities } };
  },

  restore: (spec, { facts }) => gammaRenewal(spec, facts.point, facts.probabilities),
});
