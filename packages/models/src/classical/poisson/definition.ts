import { type CovariateTable, type EventLog, localShiftOf, scoredSpan, UNIT_MILLISECONDS } from "@aftershock/events";
import {
  type CovariateTerm,
  defineModel,
  type FitContext,
  type ModelDefinition,
  type ModelSpec,
  type ModelState,
} from "@aftershock/process";
import { estimateEffects, observationOf, RateFactor } from "@aftershock/process/covariates";
import { z } from "zod";
import { objectiveWarnings, scoreMatchingOptions } from "../../score-matching";
import { drivenProcess } from "../driven-process";
import { iterationsOption, storedValues, storedVector } from "../fit-by-solver";
import { readEvidence, storedEvidence } from "../rate-uncertainty";
import { countScored, countTraining, type ScoredCounts, UNSEEN_COUNT } from "../training-counts";
import { BASIS_NAMES, type Basis, splineBasis, waveBasis } from "./basis";
import { drivenLogLikelihood, drivenPoisson } from "./driven";
import { coefficientRows, fitShape, steadyLoss } from "./fit-shape";
import { steadyProcess, varyingProcess } from "./process";

const { scoreWeight, noise, noiseSamples } = scoreMatchingOptions;
const options = z.strictObject({
  basis: z
    .enum(BASIS_NAMES)
    .default("constant")
    .describe(
      "How the log of each rate varies with time: not at all, as one sine, as any cycle, or as a smooth trend.",
    ),
  period: z
    .number()
    .min(0)
    .max(1e18)
    .default(0)
    .describe("The period of the sine and fourier bases, in the data's units; 0 gives a day for dates, and else 2π."),
  terms: z.int().min(1).max(32).default(4).describe("The harmonics of a fourier basis, or the pieces of a spline."),
  integrationPoints: z
    .int()
    .min(1)
    .max(65_536)
    .default(1024)
    .describe("For mle: the points at which a varying rate is integrated, over one period or the whole time range."),
  iterations: iterationsOption,
  scoreWeight,
  noise,
  noiseSamples,
});
type PoissonOptions = z.output<typeof options>;

export const poisson: ModelDefinition<typeof options> = defineModel({
  name: "poisson",
  title: "Poisson process",
  summary: "Events ignore one another. Each mark has a steady rate, or one that follows a cycle or a trend.",
  options,
  objectives: ["mle", "wsm", "sm", "dsm"],
  answers: ["predict", "forecast", "parameters"],
  neural: false,
  isBaseline: true,
  readsCovariates: true,
  refuse: ({ basis }, _, data) =>
    basis !== "constant" && data?.hasCovariates
      ? `poisson takes covariates only with the constant basis, and not with ${basis}. For cycles or a trend beside them, use calendar-hawkes.`
      : undefined,
  auto: [{ rank: 0, cost: 0.1 }],
  fit: async (context) => {
    const { spec, train, objective } = context;
    for (const warning of objectiveWarnings(objective, train)) context.warn(warning);
    if (spec.options.basis === "constant") return fitSteady(context);
    const counts = countTraining(train);
    const range = scoredRange(train);
    const { rates, coefficients } = await fitShape(context, basisOf(spec, range), counts);
    return {
      arrays: {
        rates: storedVector(rates),
        coefficients: storedVector(coefficients),
        range: storedVector(range),
        ...storedEvidence(markEvidence(counts)),
      },
    };
  },
  restore: async (spec, state) => {
    const rates = storedValues(state, "rates", spec.marks.length);
    const evidence = readEvidence(state, rates.length);
    if (spec.options.basis === "constant") {
      return drivenProcess(spec, state, (factor) =>
        factor ? drivenPoisson(factor, rates, evidence) : steadyProcess(rates, evidence),
      );
    }
    const basis = basisOf(spec, storedValues(state, "range", 2));
    const coefficients = storedValues(state, "coefficients", rates.length * basis.size);
    return varyingProcess(basis, rates, coefficientRows(coefficients, basis.size), evidence);
  },
});

async function fitSteady(context: FitContext<PoissonOptions>): Promise<ModelState> {
  const { spec, train, validation, onEpoch, signal } = context;
  signal?.throwIfAborted();
  const counts = countTraining(train);
  if (spec.covariates && train.covariates) return fitDriven(context, spec.covariates, train.covariates);
  const rates = counts.byMark.map((count) => (count || UNSEEN_COUNT) / counts.exposure);
  const held = validation && countScored(validation);
  const validationLogLikelihood = held?.events
    ? rates.reduce((sum, rate, mark) => sum + held.byMark[mark] * Math.log(rate) - rate * held.exposure, 0) /
      held.events
    : undefined;
  await onEpoch({ epoch: 1, epochs: 1, loss: steadyLoss(counts), validationLogLikelihood });
  return { arrays: { rates: storedVector(rates), ...storedEvidence(markEvidence(counts)) } };
}

async function fitDriven(
  { train, validation, onEpoch }: FitContext<PoissonOptions>,
  terms: CovariateTerm[],
  table: CovariateTable,
): Promise<ModelState> {
  const observation = observationOf(train);
  const effects = estimateEffects({ table, terms, observation });
  const factor = new RateFactor(table, terms, effects);
  const evidence = markEvidence(countTraining(train));
  const exposure = factor.during(observation.spans);
  const rates = evidence.map((count) => count / exposure);
  const score = (log: EventLog): number => drivenLogLikelihood(factor, rates, log);
  await onEpoch({ epoch: 1, epochs: 1, loss: -score(train), validationLogLikelihood: validation && score(validation) });
  return { arrays: { rates: storedVector(rates), ...storedEvidence(evidence) }, facts: { effects } };
}

function markEvidence({ byMark }: ScoredCounts): Float64Array {
  return byMark.map((count) => count || UNSEEN_COUNT);
}

function basisOf({ options, clock }: ModelSpec<PoissonOptions>, [start, end]: Float64Array): Basis {
  if (options.basis === "spline") return splineBasis(options.terms, start, end);
  const usual = clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : 2 * Math.PI;
  const period = options.period || usual;
  // A cycle that keeps step with the days is one of people, and follows their clocks. The tides do not.
  const turns = Math.max(period / usual, usual / period);
  const shift = Math.abs(turns - Math.round(turns)) < 1e-6 * turns ? localShiftOf(clock) : undefined;
  return waveBasis(options.basis === "sine" ? 1 : 2 * options.terms, period, shift);
}

function scoredRange(log: EventLog): Float64Array {
  const range = Float64Array.of(Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY);
  for (const span of log.sequences.map(scoredSpan)) {
    if (span) range.set([Math.min(range[0], span.start), Math.max(range[1], span.end)]);
  }
  return range;
}
