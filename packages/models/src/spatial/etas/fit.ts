import { pacer, Random } from "@aftershock/base";
import { addScaled, dot, minimizeInSteps, type Objective, type SolverState } from "@aftershock/numerics";
import type { FitContext, ModelState } from "@aftershock/process";
import { loadParentSums } from "@aftershock/tensor/parents";
import { storedVector } from "../../classical/fit-by-solver";
import { countTraining } from "../../classical/training-counts";
import { sharesOf } from "../cluster-process";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { covarianceOf } from "./describe";
import { heldOutBackground, smoothMap } from "./held-out-map";
import { type BackgroundParts, SampledLikelihood } from "./likelihood";
import type { EtasOptions } from "./options";
import { PARAMETER, PARAMETER_COUNT, type SearchSpace, searchSpace } from "./parameters";
import { Region } from "./region";
import { sampleParents, scoredPart } from "./sample";
import { triggeringAt, unitsOf } from "./values";

const MOST_ROUNDS = 16;
/** The most kernels in the map of each of the first rounds. The first is of all events, and the last one stays. */
const MAP_KERNELS = [500, 2000, Infinity];
const MAP_ROUNDS = MAP_KERNELS.length;
/** A round that gains fewer nats than this, in all, started so near the maximum that its sample holds there. */
const SETTLED_GAIN = 3;
const SETTLED_GAIN_PER_EVENT = 2e-4;

/** Where a fit stands between two rounds. */
interface Progress {
  round: number;
  point: Float64Array;
  /** What the present map is smoothed with. */
  weights?: Float64Array;
}

/**
 * Maximum likelihood in rounds, each of which is an epoch. A round sums over all parents once, draws a few for each
 * event, and maximises the likelihood that those give. The first rounds also decluster, for the map of the background.
 */
export async function fitEtas(context: FitContext<EtasOptions>): Promise<ModelState> {
  const { spec, seed } = context;
  const { window, bounded, mapKernels, iterations } = spec.options;
  const pause = pacer(context.signal);
  const counts = countTraining(context.train);
  const train = scoredPart(context.train);
  const magnitudes = MagnitudeLaw.measure(context.train);
  const shares = new MagnitudeLaw(magnitudes).markShares() ?? sharesOf(counts);
  const measured = { frame: Frame.measure(context.train), magnitudes, shares };
  const units = unitsOf(spec, stateOf(measured));
  const { frame, meanGap } = units;
  const positions = frame.standardise(
    Array.from(frame.scales, (_, axis) =>
      Float64Array.from(train.sequences.flatMap((own) => [...(own.positions?.[axis] ?? own.times.map(() => NaN))])),
    ),
  );
  const outline = bounded ? Region.measure(positions) : new Float64Array(0);
  const region = new Region(outline);
  const space = searchSpace({
    span: counts.longest / meanGap,
    hasMagnitudes: units.magnitudes.isKnown,
    hasFloor: bounded && frame.dimensions === 2,
  });
  const walk = await loadParentSums();
  const mapOf = (round: number, weights?: Float64Array) => {
    const kernels = Math.min(mapKernels, MAP_KERNELS[round] ?? Infinity);
    return { positions, region, kernels, weights, seed };
  };

  let progress = resumed(context.resume) ?? { round: 0, point: space.start };
  let background = await heldOutBackground(mapOf(Math.max(0, progress.round - 1), progress.weights), pause);
  for (;;) {
    const { round, point: anchor } = progress;
    const floor = anchor[PARAMETER.floor];
    const densities = background.map.map((map, event) => (1 - floor) * map + floor * background.uniform[event]);
    const kernels = { ...units, ...triggeringAt(anchor, meanGap), region, window, walk };
    const sample = await sampleParents(train, kernels, densities, new Random(seed, round), pause);
    const likelihood = new SampledLikelihood(sample, anchor, frame.dimensions, pause);
    const isMapStale = round > 0 && round < MAP_ROUNDS;
    const weights = isMapStale ? sample.spontaneous : progress.weights;
    if (isMapStale) background = await heldOutBackground(mapOf(round, weights), pause);
    const found = await maximise(likelihood, background, { ...space, start: anchor }, counts.events, iterations);
    progress = { round: round + 1, point: found.point, weights };

    const placed = sample.scored.filter((event) => !Number.isNaN(positions[0][event])).length;
    const ofMarks = dot(counts.byMark, measured.shares.map(Math.log));
    const loss = found.value + Math.log(meanGap) + (placed * frame.logVolume - ofMarks) / counts.events;
    const report = { epoch: progress.round, epochs: MOST_ROUNDS, loss };
    const isSettled = round >= MAP_ROUNDS - 1 && found.gain < SETTLED_GAIN_PER_EVENT + SETTLED_GAIN / counts.events;
    if (!isSettled && progress.round < MOST_ROUNDS) {
      await context.onEpoch(report, checkpointOf(progress));
      continue;
    }
    if (!found.converged) {
      context.warn(`The solver had not converged after ${iterations} iterations. Raise the option "iterations".`);
    } else if (!isSettled) {
      context.warn(`The parameters were still moving after ${MOST_ROUNDS} rounds, so the data hardly determine some.`);
    }
    const information = new Float64Array(PARAMETER_COUNT ** 2);
    await likelihood.at(found.point, background, new Float64Array(PARAMETER_COUNT), information);
    const state = stateOf({
      ...measured,
      region: outline,
      background: smoothMap(mapOf(round, weights)),
      triggering: found.point,
      covariance: covarianceOf(information, found.point, space),
    });
    await context.onEpoch(report);
    return state;
  }
}

/** The best point within reach of the start, with its loss and its gain in nats per event. */
async function maximise(
  likelihood: SampledLikelihood,
  background: BackgroundParts,
  { start, lower, upper, reach }: SearchSpace,
  events: number,
  iterations: number,
): Promise<SolverState & { gain: number }> {
  let first: number | undefined;
  const objective: Objective<Promise<number>> = async (point, gradient) => {
    const slopes = new Float64Array(PARAMETER_COUNT);
    const loss = -(await likelihood.at(point, background, slopes)) / events;
    addScaled(gradient, -1 / events, slopes);
    first ??= loss;
    return loss;
  };
  let last: SolverState | undefined;
  for await (last of minimizeInSteps(objective, start, {
    lower: lower.map((limit, index) => Math.max(limit, start[index] - reach[index])),
    upper: upper.map((limit, index) => Math.min(limit, start[index] + reach[index])),
    iterations,
    tolerance: 1e-7,
    async curvatureAt(point) {
      const information = new Float64Array(PARAMETER_COUNT ** 2);
      await likelihood.at(point, background, new Float64Array(PARAMETER_COUNT), information);
      const matrix = information.map((entry, cell) => entry / events + (cell % (PARAMETER_COUNT + 1) === 0 ? 1e-6 : 0));
      return { blocks: [{ indices: [...start.keys()], matrix }] };
    },
  }));
  if (!last || first === undefined) throw new Error("The solver took no step.");
  return { ...last, gain: first - last.value };
}

function stateOf(vectors: Record<string, Float64Array>): ModelState {
  return { arrays: Object.fromEntries(Object.entries(vectors).map(([name, values]) => [name, storedVector(values)])) };
}

function checkpointOf({ round, point, weights }: Progress): () => ModelState {
  return () => ({ ...stateOf({ point, ...(weights && { weights }) }), facts: { round } });
}

/** A checkpoint of release 0.1.0 has no round. It is of another model, so the fit starts afresh. */
function resumed(checkpoint: ModelState | undefined): Progress | undefined {
  const round = checkpoint?.facts?.round;
  if (!checkpoint || typeof round !== "number") return undefined;
  const { point, weights } = checkpoint.arrays;
  return { round, point: Float64Array.from(point.values), weights: weights && Float64Array.from(weights.values) };
}
