import { pacer } from "@aftershock/base";
import type { FitContext, ModelState } from "@aftershock/process";
import { storedValues, storedVector } from "../fit-by-solver";
import { sampleEvents } from "../hawkes/search-space";
import { countScored, countTraining } from "../training-counts";
import { binEdges, type StepKernels } from "./bins";
import { LagCounts } from "./lag-counts";
import type { HawkesEmOptions } from "./options";
import { describeKernels } from "./process";

type Context = FitContext<HawkesEmOptions>;

/** The supports that are tried, in mean gaps, each on a sample and with a few steps. */
const PILOT = { shortest: 1 / 16, longest: 128, growth: Math.SQRT2, events: 20_000, steps: 25 };
/** An epoch is this many steps, which are too quick to report one by one. */
const STEPS_IN_EPOCH = 10;
/** The fit ends when a step gains fewer nats per event than this. */
const TOLERANCE = 1e-7;
/** Above this share of a kernel's mass in its last bin, or twice an even share, the support is likely too short. */
const EDGE_SHARE = 0.1;

export function readKernels(state: ModelState, marks: number, bins: number): StepKernels {
  return {
    edges: storedValues(state, "edges", bins + 1),
    baselines: storedValues(state, "baselines", marks),
    heights: storedValues(state, "heights", marks * marks * bins),
  };
}

export async function fitHawkesEm(context: Context): Promise<ModelState> {
  const { spec, resume, initial } = context;
  const { bins, spacing, support, iterations } = spec.options;
  const pace = pacer(context.signal);
  const { events } = countTraining(context.train);
  const stored = resume ?? initial;
  const earlier = stored && readKernels(stored, spec.marks.length, bins);
  const edges = earlier?.edges ?? binEdges(support || (await chooseSupport(context, pace)), bins, spacing);
  const counts = new LagCounts(context.train, edges);
  const heldOut = context.validation && new LagCounts(context.validation, edges);

  // A height of 0 stays 0, so a warm start takes only the bins.
  let kernels = resume && earlier ? earlier : counts.neutralStart();
  let steps = Number(resume?.facts?.steps ?? 0);
  let last = Number(resume?.facts?.last ?? -Number.MAX_VALUE);
  let hasConverged = resume?.facts?.hasConverged === true;
  while (steps < iterations && !hasConverged) {
    await pace();
    const { logLikelihood, next } = counts.step(kernels);
    hasConverged = logLikelihood - last < TOLERANCE * events;
    last = logLikelihood;
    kernels = next;
    if (++steps % STEPS_IN_EPOCH !== 0 && steps < iterations && !hasConverged) continue;
    const report = {
      epoch: Math.ceil(steps / STEPS_IN_EPOCH),
      epochs: Math.ceil(iterations / STEPS_IN_EPOCH),
      loss: -last / events,
      validationLogLikelihood: heldOut && heldOut.step(kernels).logLikelihood / heldOut.scored.events,
    };
    const checkpoint = { ...stateOf(kernels), facts: { steps, last, hasConverged } };
    await context.onEpoch(report, () => checkpoint);
  }
  for (const warning of warningsOf(kernels, events, context.sequencesEnd)) context.warn(warning);
  return { ...stateOf(kernels), facts: { steps } };
}

function stateOf({ edges, baselines, heights }: StepKernels): ModelState {
  return { arrays: { edges: storedVector(edges), baselines: storedVector(baselines), heights: storedVector(heights) } };
}

/** Every support has as many parameters, so the training likelihood can choose among them. */
async function chooseSupport({ train, spec }: Context, pace: () => Promise<void>): Promise<number> {
  const { bins, spacing } = spec.options;
  const thinned = sampleEvents(train, PILOT.events);
  const sample = countScored(thinned).events > 0 ? thinned : train;
  const { meanGap } = spec.scaling;
  const longest = Math.min(PILOT.longest * meanGap, countScored(train).longest);
  let best = { support: longest, logLikelihood: -Infinity };
  for (let support = PILOT.shortest * meanGap; support <= longest; support *= PILOT.growth) {
    await pace();
    const counts = new LagCounts(sample, binEdges(support, bins, spacing));
    let found = counts.step(counts.neutralStart());
    for (let step = 1; step < PILOT.steps; step++) found = counts.step(found.next);
    if (found.logLikelihood > best.logLikelihood) best = { support, logLikelihood: found.logLikelihood };
  }
  return best.support;
}

function warningsOf(kernels: StepKernels, events: number, sequencesEnd = false): string[] {
  const { edges, heights } = kernels;
  const bins = edges.length - 1;
  const warnings: string[] = [];
  const { spectralRadius } = describeKernels(kernels);
  if (spectralRadius >= 1 && !sequencesEnd) {
    warnings.push(`The kernels have a spectral radius of ${spectralRadius.toFixed(3)}, so the process is explosive.`);
  }
  if (events < 10 * heights.length) {
    warnings.push(
      `The kernels have ${heights.length} heights for ${events} events, so much of their shape is noise. ` +
        "Set fewer bins, merge marks, or use hawkes.",
    );
  }
  const massOf = (isCounted: (bin: number) => boolean): number =>
    heights.reduce((total, height, cell) => {
      const bin = cell % bins;
      return isCounted(bin) ? total + height * (edges[bin + 1] - edges[bin]) : total;
    }, 0);
  const atEdge = massOf((bin) => bin === bins - 1) / massOf(() => true);
  if (spectralRadius > 0.1 && atEdge > Math.max(EDGE_SHARE, 2 / bins)) {
    warnings.push(
      "The kernels have not died out where they end. Set a longer support, or look for a trend or a cycle.",
    );
  }
  return warnings;
}
