import { pacer } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { addScaled, minimizeInSteps } from "@aftershock/numerics";
import type { FitContext, ModelState } from "@aftershock/process";
import { objectiveWarnings } from "../../score-matching";
import { fitBySolver, type SolverProblem, storedVector } from "../fit-by-solver";
import { storedEvidence } from "../rate-uncertainty";
import { countScored, countTraining, UNSEEN_COUNT } from "../training-counts";
import { hawkesInformation, informationCurvature, isDense, standardErrorFinder } from "./information";
import type { HawkesModel } from "./layout";
import { hawkesLikelihood } from "./likelihood";
import { nuclearNorm } from "./low-rank";
import { type Drive, type HawkesOptions, hawkesLayout } from "./options";
import { hawkesParameters, hawkesStandardErrors } from "./parameters";
import { hawkesScoreLoss } from "./score-loss";
import { MOST_IN_REACH, neutralStart, pilotStart, type SearchSpace, sampleEvents, searchSpace } from "./search-space";
import { chooseLinks, sparsityWarning } from "./sparsity";

type Context = FitContext<HawkesOptions>;
/** Returns the loss per scored event, and adds its gradient. */
type Loss = (model: HawkesModel, gradient: Float64Array) => Promise<number>;

/**
 * How many events of each mark the Fisher information is estimated from: few for the solver, more for standard errors.
 */
const SAMPLE = { curvature: 4000, errors: 10_000 };
/** The gain below which a search on the sample ends. */
const ROUGH_NATS = 10;

/** A refit is given the `chosen` state, whose penalty on links it keeps. */
export async function fitHawkes(context: Context, chosen?: ModelState, drive?: Drive): Promise<ModelState> {
  const { spec, train, validation, objective } = context;
  const { options } = spec;
  for (const warning of objectiveWarnings(objective, train)) context.warn(warning);
  const pace = pacer(context.signal);
  const layout = hawkesLayout(options, spec, drive);
  const counts = countTraining(train);
  const space = searchSpace(layout, train, counts, options.timescale);
  const { lower, upper } = space;
  const rarest = Math.min(...counts.byMark.filter((count) => count > 0));
  const sample = sampleEvents(train, (SAMPLE.curvature * counts.events) / rarest);
  const sampled = countScored(sample).events;
  const problemOn = (log: EventLog, events: number): Omit<SolverProblem, "start" | "lossOffset"> => {
    const loss = lossOf(context, log, events, pace);
    return {
      lower,
      upper,
      iterations: options.iterations,
      objective: async (point, gradient) =>
        (await loss({ layout, point }, gradient)) +
        penalty({ layout, point }, options.l1, 1 / counts.events, gradient) +
        (options.lowRank > 0 ? nuclearNorm({ layout, point }, options.lowRank / counts.events, gradient) : 0),
      curvatureAt: async (point) => {
        const information = await hawkesInformation({ layout, point }, sample, SAMPLE.curvature, pace);
        return informationCurvature(information, sampled, leastInformation(space, point));
      },
    };
  };

  let start = await startOf(context, space, pace);
  // The early steps need no precision, so on much data they are taken on the sample.
  if (sampled > 0 && sampled < counts.events / 8 && !context.initial && !context.resume) {
    const rough = { ...problemOn(sample, sampled), tolerance: ROUGH_NATS / sampled };
    for await (const { point } of minimizeInSteps(rough.objective, start, rough)) start = point;
  }
  const validationEvents = validation ? countScored(validation).events : 0;
  const validate =
    validation &&
    (async (point: Float64Array) => (await hawkesLikelihood({ layout, point }, validation.sequences, pace)).value);
  const problem = problemOn(train, counts.events);
  const fitted = await fitBySolver(context, {
    ...problem,
    start,
    // Far below the statistical error, which is half a nat for each parameter.
    tolerance: Math.min(0.1 / counts.events, 1e-7),
    lossOffset: objective === "mle" ? Math.log(spec.scaling.meanGap) : 0,
    validate: validate && (async (point) => (await validate(point)) / validationEvents),
  });
  const choosesLinks = options.sparse && options.l1 === 0 && !options.lowRank && objective === "mle";
  const settled = choosesLinks ? chosen && Number(chosen.facts?.linkPenalty ?? 0) : 0;
  const links = await chooseLinks({ space, problem, validate, penalty: settled }, fitted);
  const { point } = links;
  const facts = links.penalty > 0 ? { linkPenalty: links.penalty } : undefined;
  if (facts) context.warn(sparsityWarning(space, links));

  const model = { layout, point };
  for (const warning of fitWarnings(model, space, context.sequencesEnd)) context.warn(warning);
  const arrays = { parameters: storedVector(point), ...storedEvidence(baselineEvidence(model, counts.exposure)) };
  if (objective !== "mle" || !isDense(layout)) return { arrays, facts };
  const isFree = (index: number): boolean => point[index] > lower[index] && point[index] < upper[index];
  const errorOfSum = standardErrorFinder(await hawkesInformation(model, train, SAMPLE.errors, pace), isFree);
  return { arrays, facts: { ...facts, standardErrors: hawkesStandardErrors(model, errorOfSum) } };
}

/**
 * With branching ratio η, the long-run rate that is seen in a time T has the relative variance 1 / (μT(1 − η)). The
 * baselines μ carry all of that uncertainty, so that a forecast need not read its history again under each drawn kernel.
 */
function baselineEvidence(model: HawkesModel, exposure: number): Float64Array {
  const { layout, point } = model;
  const independent = 1 - hawkesParameters(model).spectralRadius;
  return layout
    .baselines(point)
    .map((rate) => Math.max((rate * exposure * independent) / layout.cycle.knots, UNSEEN_COUNT));
}

async function startOf(context: Context, space: SearchSpace, pace: () => Promise<void>): Promise<Float64Array> {
  const earlier = context.initial?.arrays.parameters.values;
  if (earlier) {
    return Float64Array.from(earlier, (entry, index) =>
      Math.min(Math.max(entry, space.lower[index]), space.upper[index]),
    );
  }
  // The pilot uses the likelihood, which score matching is meant to do without.
  return context.objective === "mle" ? pilotStart(space, pace) : neutralStart(space, context.spec.scaling.meanGap);
}

function lossOf(context: Context, log: EventLog, events: number, pace: () => Promise<void>): Loss {
  const { objective, seed, spec } = context;
  const { meanGap } = spec.scaling;
  if (objective === "mle") {
    return async (model, gradient) => {
      const likelihood = await hawkesLikelihood(model, log.sequences, pace);
      addScaled(gradient, -1 / events, likelihood.gradient);
      return -likelihood.value / events - Math.log(meanGap);
    };
  }
  const corner = spec.options.kernel === "half-sine" ? spec.options.timescale : undefined;
  const scoreLoss = hawkesScoreLoss(log, { ...spec.options, objective, meanGap, seed, corner }, pace);
  return async (model, gradient) => {
    const sum = await scoreLoss(model);
    addScaled(gradient, 1 / events, sum.gradient);
    return sum.value / events;
  };
}

/**
 * `weight` times the L1 penalty on the branching ratios, and a Dirichlet prior on the shape of a cycle that is worth
 * one event at each knot, so that an hour with no training events does not become impossible.
 */
function penalty({ layout, point }: HawkesModel, l1: number, weight: number, gradient: Float64Array): number {
  const { width, shapeStart } = layout;
  const { knots } = layout.cycle;
  let sum = 0;
  for (let row = 0; row < shapeStart; row += width) {
    const mean = point.subarray(row, row + knots).reduce((total, entry) => total + entry, 0) / knots;
    for (let index = row; index < row + width; index++) {
      const isKnot = index < row + knots;
      sum += isKnot ? Math.log(mean / point[index]) : l1 * point[index];
      gradient[index] += weight * (isKnot ? 1 / mean - 1 / point[index] : l1);
    }
  }
  return weight * sum;
}

/**
 * The least information of each coefficient, per event: the curvature of the prior, plus a floor that keeps the
 * coefficient's standard deviation near the value at which it would explain all events a few times over.
 */
function leastInformation({ layout, counts }: SearchSpace, point: Float64Array): Float64Array {
  const { knots } = layout.cycle;
  return point.subarray(0, layout.shapeStart).map((coefficient, index) => {
    const column = index % layout.width;
    const exposure = column < knots ? counts.exposure / knots : counts.byMark[(column - knots) % layout.markCount] + 1;
    const prior = column < knots ? (1 - 1 / knots) / coefficient ** 2 : 0;
    return 0.1 * (exposure / counts.events) ** 2 + prior / counts.events;
  });
}

function fitWarnings(model: HawkesModel, { lower, upper, counts }: SearchSpace, sequencesEnd = false): string[] {
  const { layout, point } = model;
  const warnings: string[] = [];
  const { spectralRadius } = hawkesParameters(model);
  // Sequences that end do not explode, however fast their events breed.
  if (spectralRadius >= 1 && !sequencesEnd) {
    warnings.push(
      `The branching matrix has a spectral radius of ${spectralRadius.toFixed(3)}, so the fitted process is explosive ` +
        "and long forecasts will reach their cap. A trend, a cycle or a gap in the recording is the usual cause.",
    );
  }
  const index = layout.shapeStart;
  if (lower[index] < upper[index] && point[index] === upper[index] && upper[index] < Math.log(counts.longest)) {
    warnings.push(
      `The ${layout.kernel} kernel was held to a width that reaches ${MOST_IN_REACH} earlier events on average, and ` +
        "the data asks for more. The exponential and power-law kernels have no such limit.",
    );
  }
  return warnings;
}
