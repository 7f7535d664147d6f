import { pacer, Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { addScaled, dot, minimizeInSteps, type Objective, type SteppedSolverOptions } from "@aftershock/numerics";
import type { FitContext, ModelState } from "@aftershock/process";
import { fitBySolver, storedVector } from "../../classical/fit-by-solver";
import { countScored, countTraining } from "../../classical/training-counts";
import { sharesOf } from "../cluster-process";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { spaceOf } from "../needs";
import { SmoothedMap } from "../smoothed-map";
import { applyBackground, type Catalogue, cataloguesOf } from "./catalogue";
import { etasLikelihood, type Gathered } from "./likelihood";
import type { EtasOptions } from "./options";
import { LOWER, PARAMETER, PARAMETER_COUNT, START, UPPER } from "./triggering";

/** The first fit only has to tell background events from triggered ones. */
const ROUGH_ITERATIONS = 6;

/**
 * Stochastic declustering in two rounds: a rough fit with a background smoothed from all events, and then the final one
 * with a background smoothed from the events that the first fit classed as background.
 */
export async function fitEtas(context: FitContext<EtasOptions>): Promise<ModelState> {
  const { train, validation, spec, seed } = context;
  const { window, mapKernels, iterations } = spec.options;
  const pause = pacer(context.signal);
  const counts = countTraining(train);
  const measured = { frame: Frame.measure(train), magnitudes: MagnitudeLaw.measure(train), shares: sharesOf(counts) };
  const frame = new Frame(spaceOf(spec), measured.frame);
  const units = { frame, magnitudes: new MagnitudeLaw(measured.magnitudes), meanGap: spec.scaling.meanGap, window };
  const catalogues = await cataloguesOf(train, units, pause);
  const positions = Array.from(frame.scales, (_, axis) =>
    Float64Array.from(catalogues.flatMap((own) => [...own.positions[axis]])),
  );

  const gather = async (over: Catalogue[], point: Float64Array, more: Partial<Gathered> = {}) => {
    const slopes = new Float64Array(PARAMETER_COUNT);
    return { value: await etasLikelihood(over, point, { slopes, ...more }, pause), slopes };
  };
  const smooth = async (weights?: Float64Array): Promise<Float64Array> => {
    const numbers = SmoothedMap.measure(positions, mapKernels, weights, new Random(seed));
    await applyBackground(catalogues, new SmoothedMap(numbers, frame.dimensions), pause);
    return numbers;
  };
  const objective: Objective<Promise<number>> = async (point, gradient) => {
    const { value, slopes } = await gather(catalogues, point);
    addScaled(gradient, -1 / counts.events, slopes);
    return -value / counts.events;
  };
  const fixed: number[] = units.magnitudes.isKnown ? [] : [PARAMETER.alpha, PARAMETER.gamma];
  const holdFixed = (values: Float64Array): Float64Array =>
    values.map((value, index) => (fixed.includes(index) ? 0 : value));
  const search: SteppedSolverOptions = {
    lower: LOWER,
    upper: holdFixed(UPPER),
    tolerance: 1e-7,
    async curvatureAt(point) {
      const information = new Float64Array(PARAMETER_COUNT ** 2);
      await gather(catalogues, point, { information });
      const matrix = information.map(
        (entry, cell) => entry / counts.events + (cell % (PARAMETER_COUNT + 1) === 0 ? 1e-4 : 0),
      );
      return { blocks: [{ indices: [...START.keys()], matrix }] };
    },
  };

  await smooth();
  let start = holdFixed(START);
  for await (const { point } of minimizeInSteps(objective, start, { ...search, iterations: ROUGH_ITERATIONS }))
    start = point;
  const spontaneous: number[] = [];
  await gather(catalogues, start, { spontaneous });
  const background = await smooth(Float64Array.from(spontaneous));

  /** What turns a log-likelihood in standard units into one of times, marks and positions in the data's. */
  const offsetOf = (log: EventLog, own: Catalogue[]): number => {
    const { events, byMark } = countScored(log);
    const placed = own.reduce(
      (total, { positions, first }) => total + positions[0].subarray(first).filter(Number.isFinite).length,
      0,
    );
    return (dot(byMark, measured.shares.map(Math.log)) - placed * frame.logVolume) / events - Math.log(units.meanGap);
  };
  const held = validation ? await cataloguesOf(validation, units, pause) : [];
  await applyBackground(held, new SmoothedMap(background, frame.dimensions), pause);
  const heldOut = validation && { offset: offsetOf(validation, held), events: countScored(validation).events };
  const triggering = await fitBySolver(context, {
    ...search,
    start,
    iterations,
    objective,
    lossOffset: -offsetOf(train, catalogues),
    validate: heldOut && (async (point) => (await gather(held, point)).value / heldOut.events + heldOut.offset),
  });
  const arrays = Object.entries({ ...measured, background, triggering }).map(([name, values]) => [
    name,
    storedVector(values),
  ]);
  return { arrays: Object.fromEntries(arrays) };
}
