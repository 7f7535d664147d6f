import { pacer } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import type { FitContext, ModelState } from "@aftershock/process";
import { originOf } from "@aftershock/process";
import {
  type Cells,
  cellAt,
  cycleControls,
  type Excitation,
  estimateBackgroundEffects,
  estimateEffects,
  observationOf,
  RateFactor,
  weekControls,
} from "@aftershock/process/covariates";
import { storedValues } from "../fit-by-solver";
import { countScored } from "../training-counts";
import { HawkesFeatures } from "./features";
import { fitHawkes } from "./fit";
import type { HawkesModel } from "./layout";
import { type HawkesOptions, hawkesLayout } from "./options";

const MOST_ROUNDS = 6;
/** The rounds end once no effect moves by more than this share of its interval's half width. */
const SETTLED = 0.05;

/**
 * Covariates multiply the baselines, and so in the long run the rate of all events. Their effects and the rest of the
 * model are fitted by turns. Only the last fit reports its epochs, and a resumed one repeats the turns before it.
 */
export async function fitDrivenHawkes(context: FitContext<HawkesOptions>, chosen?: ModelState): Promise<ModelState> {
  const { spec, train } = context;
  const { covariates: terms, clock } = spec;
  const table = train.covariates;
  if (!terms || !table) return fitHawkes(context, chosen);
  const layout = hawkesLayout(spec.options, spec);
  const observation = observationOf(train);
  const { knots, period } = layout.cycle;
  const ofCycle = () =>
    clock.kind === "date" ? weekControls(table, observation, clock) : cycleControls(period, observation);
  const problem = { table, terms, observation, controls: knots > 1 ? ofCycle() : undefined };
  const pace = pacer(context.signal);
  const quiet = { ...context, resume: undefined, onEpoch() {}, warn() {} };

  let effects = estimateEffects(problem);
  let { initial } = context;
  for (let round = 0, isSettled = false; round < MOST_ROUNDS && !isSettled; round++) {
    initial = await fitHawkes({ ...quiet, initial }, chosen, new RateFactor(table, terms, effects));
    const model = { layout, point: storedValues(initial, "parameters", layout.size) };
    const before = effects.coefficients;
    effects = await estimateBackgroundEffects({ ...problem, excite: (cells) => splitRate(model, train, cells, pace) });
    const { coefficients, halfWidths } = effects;
    isSettled = coefficients.every((value, term) => Math.abs(value - before[term]) < SETTLED * halfWidths[term]);
  }
  const state = await fitHawkes({ ...context, initial }, chosen, new RateFactor(table, terms, effects));
  return { ...state, facts: { ...state.facts, effects } };
}

/** A model's rate in each cell and at each event, as background and excitation. Its layout has no covariates. */
async function splitRate(
  model: HawkesModel,
  train: EventLog,
  { edges, exposures }: Cells,
  pace: () => Promise<void>,
): Promise<{ background: Float64Array; excitation: Excitation }> {
  const { layout, point } = model;
  const { cycle, width } = layout;
  const totals = layout.totals(point);
  const background = exposures.map((exposure, cell) => {
    const length = edges[cell + 1] - edges[cell];
    const shares = new Float64Array(cycle.knots);
    cycle.addExposure(edges[cell], length, shares);
    return (exposure * dot(shares, totals)) / length;
  });

  const { events } = countScored(train);
  const excitation = {
    cells: new Int32Array(events),
    ratios: new Float64Array(events),
    masses: exposures.map(() => 0),
  };
  const features = new HawkesFeatures(model);
  const block = features.createBlock();
  /** Minus the excitation that the events so far have still to give, `wait` after the last of them. */
  const antiderivative = (wait: number): number => {
    features.read(wait, -1, block);
    return features.combine(block.fill(0, 0, cycle.knots), totals, 0);
  };
  let times: Float64Array;
  let last = 0;
  let reached = 0;
  let count = 0;
  const passTo = (wait: number): void => {
    let before = antiderivative(reached);
    for (let cell = cellAt(edges, last + reached); reached < wait; cell++) {
      reached = cell + 2 < edges.length ? Math.max(reached, Math.min(wait, edges[cell + 1] - last)) : wait;
      const after = antiderivative(reached);
      excitation.masses[cell] += after - before;
      before = after;
    }
  };
  const open = (wait: number, index: number): void => {
    const sequence = train.sequences[index];
    times = sequence.times;
    last = times[(scoredSpan(sequence)?.first ?? 0) - 1] ?? originOf(sequence);
    reached = wait;
  };
  const event = (wait: number, mark: number, index: number): void => {
    passTo(wait);
    last = times[index];
    reached = 0;
    features.read(wait, 0, block);
    const baseline = cycle.interpolate(point, mark * width, last);
    excitation.cells[count] = cellAt(edges, last);
    excitation.ratios[count++] = features.combine(block.fill(0, 0, cycle.knots), point, mark * width) / baseline;
  };
  await features.sweep(train.sequences, { open, event, close: passTo }, pace);
  return { background, excitation };
}
