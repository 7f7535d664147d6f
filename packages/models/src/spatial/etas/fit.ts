import { pacer, Random } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { dot, type SolverState } from "@aftershock/numerics";
import type { EpochReport, FitContext, ModelState } from "@aftershock/process";
import { loadParentSums } from "@aftershock/tensor/parents";
import { countTraining, type ScoredCounts } from "../../classical/training-counts";
import { sharesOf } from "../cluster-process";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { branchingRatioOf, covarianceOf } from "./describe";
import { heldOutBackground, smoothMap } from "./held-out-map";
import { SampledLikelihood } from "./likelihood";
import type { EtasOptions } from "./options";
import { PARAMETER, searchSpace } from "./parameters";
import { Region } from "./region";
import { fromCheckpoint, maximise, type Progress, stateOf, toCheckpoint } from "./rounds";
import { sampleParents, scoredPart } from "./sample";
import { triggeringAt, type Units, unitsOf } from "./values";

const MOST_ROUNDS = 16;
/** The most kernels in the map of each of the first rounds. The first is of all events, and the last one stays. */
const MAP_KERNELS = [500, 2000, Infinity];
const MAP_ROUNDS = MAP_KERNELS.length;
/** A round that gains fewer nats than this, in all, started so near the maximum that its sample holds there. */
const SETTLED_GAIN = 3;
const SETTLED_GAIN_PER_EVENT = 2e-4;

/**
 * Maximum likelihood in rounds. A round sums over all parents once, draws a few for each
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

  const lossOffset = lossOffsetOf(train, counts, units);

  let progress: Progress = fromCheckpoint(context.resume) ?? { round: 0, steps: 0, point: space.start };
  let background = await heldOutBackground(mapOf(Math.max(0, progress.round - 1), progress.weights), pause);
  for (;;) {
    const { round, steps, point: anchor } = progress;
    const floor = anchor[PARAMETER.floor];
    const densities = background.map.map((map, event) => (1 - floor) * map + floor * background.uniform[event]);
    const kernels = { ...units, ...triggeringAt(anchor, meanGap), region, window, walk };
    const sample = await sampleParents(train, kernels, densities, new Random(seed, round), pause);
    const likelihood = new SampledLikelihood(sample, anchor, frame.dimensions, pause);
    const isMapStale = round > 0 && round < MAP_ROUNDS;
    const weights = isMapStale ? sample.spontaneous : progress.weights;
    if (isMapStale) background = await heldOutBackground(mapOf(round, weights), pause);
    const reportOf = ({ iteration, value }: SolverState): EpochReport => {
      const epoch = steps + iteration;
      return { epoch, epochs: Math.max(epoch, iterations), loss: value + lossOffset };
    };
    const found = await maximise(
      { ...space, start: anchor },
      {
        likelihood,
        background,
        events: counts.events,
        iterations: Math.max(1, iterations - steps),
        onStep: (state) => context.onEpoch(reportOf(state)),
      },
    );
    const reached = { round: round + 1, steps: steps + found.iteration, point: found.point, weights };
    const isNear = found.converged && found.gain < SETTLED_GAIN_PER_EVENT + SETTLED_GAIN / counts.events;
    const isSettled = isNear && reached.round >= MAP_ROUNDS;
    if (!isSettled && reached.steps < iterations && reached.round < MOST_ROUNDS) {
      await context.onEpoch(reportOf(found), () => toCheckpoint(reached));
      progress = reached;
      continue;
    }
    if (!isSettled) {
      context.warn(
        reached.steps < iterations
          ? `The parameters were still moving after ${MOST_ROUNDS} rounds, so the data hardly determine some of them.`
          : `The solver had not converged after ${iterations} iterations. Raise the option "iterations".`,
      );
    }
    const triggering = triggeringAt(found.point, meanGap);
    const ratio = branchingRatioOf(triggering, units);
    if (ratio >= 1) {
      context.warn(
        `The branching ratio is ${ratio.toPrecision(3)}: given unlimited time, each event would trigger more than one ` +
          "other. Forecasts over times much longer than the training sequences may grow without limit.",
      );
    }
    const state = stateOf({
      ...measured,
      region: outline,
      background: smoothMap(mapOf(round, weights)),
      triggering: found.point,
      covariance: covarianceOf(await likelihood.information(found.point, background), found.point, space),
    });
    await context.onEpoch(reportOf(found));
    return state;
  }
}

/** What turns a loss per event in standard units into one of times, marks and positions in the data's. */
function lossOffsetOf({ sequences }: EventLog, counts: ScoredCounts, { frame, shares, meanGap }: Units): number {
  let placed = 0;
  for (const sequence of sequences) {
    const [column = new Float64Array(0)] = sequence.positions ? frame.standardise(sequence.positions) : [];
    placed += column.subarray(scoredSpan(sequence)?.first).filter(Number.isFinite).length;
  }
  return Math.log(meanGap) + (placed * frame.logVolume - dot(counts.byMark, shares.map(Math.log))) / counts.events;
}
