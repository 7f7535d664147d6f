import { pacer, quoted } from "@aftershock/base";
import { sum } from "@aftershock/numerics";
import type { CovariateTerm, FitContext, ModelState } from "@aftershock/process";
import {
  type Cells,
  cycleControls,
  describeEffects,
  estimateEffects,
  estimateExcitedEffects,
  type FittedEffects,
  observationOf,
  RateFactor,
  weekControls,
} from "@aftershock/process/covariates";
import { storedValues } from "../fit-by-solver";
import { countScored } from "../training-counts";
import { fitHawkes } from "./fit";
import { hawkesLikelihood } from "./likelihood";
import { type Drive, type HawkesOptions, hawkesLayout } from "./options";
import { splitRate } from "./split-rate";

const MOST_ROUNDS = 6;
/** The rounds end once no effect moves by more than this share of its interval's half width. */
const SETTLED = 0.05;

/** In nats. A rate that merely scatters from day to day favours multiplying all of it by less than this. */
const CLEARLY_BETTER = { inAll: 10, perEvent: 0.005 };

/**
 * Covariates multiply the baselines or the whole intensity. Their effects and the rest of the model are fitted by
 * turns. Only the last fit reports its epochs, and a resumed one repeats the turns before it.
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

  const overall = estimateEffects(problem);
  const driveOf = (multiplied: Drive["multiplied"], effects: FittedEffects): Drive => ({
    multiplied,
    factor: new RateFactor(table, terms, effects),
  });
  const fitByTurns = async (multiplied: Drive["multiplied"]) => {
    let effects = overall;
    let { initial } = context;
    let point: Float64Array = new Float64Array(0);
    for (let round = 0, isSettled = false; round < MOST_ROUNDS && !isSettled; round++) {
      initial = await fitHawkes({ ...quiet, initial }, chosen, driveOf(multiplied, effects));
      point = storedValues(initial, "parameters", layout.size);
      const before = effects.coefficients;
      const excite = (cells: Cells) => splitRate({ layout, point }, train, cells, multiplied === "all", pace);
      effects = await estimateExcitedEffects({ ...problem, excite });
      const { coefficients, halfWidths } = effects;
      isSettled = coefficients.every((value, term) => Math.abs(value - before[term]) < SETTLED * halfWidths[term]);
    }
    const drive = driveOf(multiplied, effects);
    const driven = { layout: hawkesLayout(spec.options, spec, drive), point };
    return { drive, effects, initial, value: (await hawkesLikelihood(driven, train.sequences, pace)).value };
  };

  const { multiplied } = spec.options;
  let best = await fitByTurns(multiplied === "all" ? "all" : "background");
  if (multiplied === "auto") {
    const whole = await fitByTurns("all");
    const margin = Math.max(CLEARLY_BETTER.inAll, CLEARLY_BETTER.perEvent * countScored(train).events);
    if (whole.value > best.value + margin) best = whole;
    else {
      const reconciled = reconcile(best.effects, overall, terms, context.warn);
      const { spans } = observation;
      const mean =
        driveOf("background", reconciled).factor.during(spans) / sum(spans.map(({ start, end }) => end - start));
      const effects = { ...reconciled, offset: reconciled.offset - Math.log(mean) };
      best = { ...best, effects, drive: driveOf("background", effects) };
    }
  }
  if (best.drive.multiplied === "all") {
    context.warn(
      "The covariates multiply all of the rate, so each ratio is the effect at once, and further events follow from " +
        `it. Over all events they are ${listRatios(overall, terms, terms.keys())}. To explain or decluster, set the option "multiplied" to background.`,
    );
  }
  const state = await fitHawkes({ ...context, initial: best.initial }, chosen, best.drive);
  return { ...state, facts: { ...state.facts, multiplied: best.drive.multiplied, effects: best.effects } };
}

/**
 * If the model is right, the effect on the background is at least the `overall` one on all events, and is larger where
 * the events that follow outlast the covariate. If excitation only stands in for a cycle or a drift, it can be far off
 * either way, and the overall one is not. So it is taken only where it is clearly larger, with an interval that holds both.
 */
function reconcile(
  background: FittedEffects,
  overall: FittedEffects,
  terms: CovariateTerm[],
  warn: (message: string) => void,
): FittedEffects {
  const effects = structuredClone(overall);
  const delayed: number[] = [];
  for (const [term, own] of background.coefficients.entries()) {
    const excess = (own - overall.coefficients[term]) * Math.sign(overall.coefficients[term]);
    const margin = overall.halfWidths[term];
    if (excess > margin / 2) {
      effects.coefficients[term] = own;
      effects.halfWidths[term] = Math.max(background.halfWidths[term], excess + margin / 2);
      if (excess > margin) delayed.push(term);
    } else if (excess > 0) effects.halfWidths[term] = Math.max(margin, excess + background.halfWidths[term]);
  }
  if (delayed.length > 0) {
    warn(
      `While a covariate holds, the rate of all events changes by ${listRatios(overall, terms, delayed)}. The ` +
        "model's ratio also counts the events that follow later, and is right only if events trigger each other and " +
        "the level does not merely drift. Its interval holds both.",
    );
  }
  return effects;
}

function listRatios(effects: FittedEffects, terms: CovariateTerm[], wanted: Iterable<number>): string {
  const described = describeEffects(terms, effects);
  return Array.from(
    wanted,
    (term) => `${described[term].rateRatio.toPrecision(3)} for ${quoted(described[term].name)}`,
  ).join(", ");
}
