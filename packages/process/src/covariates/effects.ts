import { InputError } from "@aftershock/base";
import { type Clock, type CovariateTable, isGiven } from "@aftershock/events";
import { dot, sum } from "@aftershock/numerics";
import { z } from "zod";
import type { CovariateTerm } from "../input-terms";
import { type Cells, cutCells, type Observation } from "./cells";
import { type Controls, cycleControls, driftControls, NO_CONTROLS, weekControls } from "./controls";
import { halfWidths } from "./intervals";
import type { Coefficients } from "./rate-factor";
import { type Design, type Excitation, type Regression, regress } from "./regression";
import { codeRows, termName } from "./terms";

/** What one more unit of a covariate, or a category in place of `reference`, multiplies the rate by. */
export interface Effect {
  name: string;
  rateRatio: number;
  /** 95%, allowing for clustering. */
  interval: [low: number, high: number];
  reference?: string;
}

/** The effects of a model's terms, on their coded scale. It is stored as JSON. */
export interface FittedEffects extends Coefficients {
  halfWidths: number[];
}

export interface EffectsProblem {
  table: CovariateTable;
  terms: CovariateTerm[];
  observation: Observation;
  controls?: Controls;
  /** Further controls, which are kept only if the data call for them, since they blur the effect of a slow covariate. */
  slowControls?: Controls["at"];
  /** For a self-exciting model: the background's expected events in each cell with no covariates, and the excitation. */
  excite?(cells: Cells): Promise<{ background: Float64Array; excitation: Excitation }>;
}

/**
 * The priors are worth about this many events. So where a covariate says just what some controls do, as "weekend"
 * does, the effect goes to the covariate.
 */
const PRECISION = { term: 0.03, control: 2 };

/** The effects on the rate of all events, by Poisson regression. */
export function estimateEffects(problem: Omit<EffectsProblem, "excite">): FittedEffects {
  const cells = cutCells(problem.table, problem.observation, problem.controls?.cuts);
  return fitCells(problem, cells, cells.exposures);
}

/** The same, apart from what the calendar, a cycle of plain numbers with this `period`, and a drifting level explain. */
export function estimateCalendarEffects(
  problem: Pick<EffectsProblem, "table" | "terms" | "observation">,
  clock: Clock,
  period?: number,
): FittedEffects {
  const { table, observation } = problem;
  const controls = period ? cycleControls(period, observation) : weekControls(table, observation, clock);
  return estimateEffects({ ...problem, controls, slowControls: driftControls(observation, clock) });
}

/** The effects in a self-exciting model, where `excite` says what earlier events add. */
export async function estimateExcitedEffects(
  problem: EffectsProblem & Required<Pick<EffectsProblem, "excite">>,
): Promise<FittedEffects> {
  const cells = cutCells(problem.table, problem.observation, problem.controls?.cuts);
  const { background, excitation } = await problem.excite(cells);
  return fitCells(problem, cells, background, excitation);
}

function fitCells(problem: EffectsProblem, cells: Cells, exposures: Float64Array, all?: Excitation): FittedEffects {
  const { table, terms, controls = NO_CONTROLS, slowControls } = problem;
  const { edges, rows } = cells;
  const kept = [...rows.keys()].filter((cell) => exposures[cell] > 0 && rows[cell] >= 0 && isGiven(table, rows[cell]));
  const coded = codeRows(terms, table);
  const termsIn = (cell: number): Float64Array =>
    coded.subarray(rows[cell] * terms.length, (rows[cell] + 1) * terms.length);
  const designWith = (more: Controls["at"]): Design => {
    const regressors = kept.map((cell) => {
      const middle = (edges[cell] + edges[cell + 1]) / 2;
      return Float64Array.of(1, ...termsIn(cell), ...controls.at(middle), ...more(middle), 0);
    });
    return {
      regressors,
      precisions: regressors[0].map(() => PRECISION.term).fill(PRECISION.control, 1 + terms.length, -1),
      exposures: Float64Array.from(kept, (cell) => exposures[cell]),
      counts: Float64Array.from(kept, (cell) => cells.counts[cell]),
      excitation: all && excitationIn(kept, all),
    };
  };
  let design = designWith(NO_CONTROLS.at);
  let regression = regress(design);
  if (slowControls) {
    const drifting = designWith(slowControls);
    const fitted = regress(drifting);
    if (isBetter(drifting, fitted, regression)) {
      design = drifting;
      regression = fitted;
    }
  }
  const coefficients = regression.coefficients.subarray(1, 1 + terms.length);
  const factors = Float64Array.from(kept, (cell) => Math.exp(dot(coefficients, termsIn(cell))));
  return {
    coefficients: [...coefficients],
    offset: Math.log(sum(design.exposures) / dot(design.exposures, factors)),
    halfWidths: halfWidths(
      design,
      regression,
      terms.map((_, index) => index + 1),
    ),
  };
}

function excitationIn(kept: number[], { isMultiplied, cells, ratios, masses }: Excitation): Excitation {
  const places = new Int32Array(masses.length).fill(-1);
  for (const [place, cell] of kept.entries()) places[cell] = place;
  return {
    isMultiplied,
    cells: cells.map((cell) => places[cell]).filter((place) => place >= 0),
    ratios: ratios.filter((_, event) => places[cells[event]] >= 0),
    masses: Float64Array.from(kept, (cell) => masses[cell]),
  };
}

const DISPERSION_RUNS = 60;
/** About the 99% point of chi-square with a few degrees of freedom, for each of them. */
const GAIN_PER_CONTROL = 3;

/** A likelihood ratio test, scaled by how much more than a Poisson process the counts scatter. */
function isBetter({ counts }: Design, larger: Regression, smaller: Regression): boolean {
  const length = Math.ceil(counts.length / DISPERSION_RUNS);
  const residuals = Array.from({ length: Math.ceil(counts.length / length) }, (_, run) => {
    const within = (values: Float64Array): number => sum(values.subarray(run * length, (run + 1) * length));
    return (within(counts) - within(larger.expected)) ** 2 / within(larger.expected);
  });
  const added = larger.coefficients.length - smaller.coefficients.length;
  const dispersion = Math.max(1, sum(residuals) / Math.max(1, residuals.length - added));
  return 2 * (larger.logLikelihood - smaller.logLikelihood) > GAIN_PER_CONTROL * added * dispersion;
}

/** Keeps a ratio for each unit finite, also where a covariate's whole range is a tiny part of one. */
const LARGEST_LOG_RATIO = 700;

export function describeEffects(terms: CovariateTerm[], { coefficients, halfWidths }: FittedEffects): Effect[] {
  return terms.map((term, index) => {
    const ratioAt = (side: number): number => {
      const logRatio = (coefficients[index] + side * halfWidths[index]) / term.scale;
      return Math.exp(Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, logRatio)));
    };
    const { reference } = term;
    const effect: Effect = { name: termName(term), rateRatio: ratioAt(0), interval: [ratioAt(-1), ratioAt(1)] };
    return reference === undefined ? effect : { ...effect, reference };
  });
}

/** The effects in a model's state, checked, since a model file may have been damaged. */
export function storedEffects(terms: CovariateTerm[], stored: unknown): FittedEffects {
  const list = z.array(z.number()).length(terms.length);
  const parsed = z.object({ coefficients: list, offset: z.number(), halfWidths: list }).safeParse(stored);
  if (parsed.success) return parsed.data;
  throw new InputError("The model file is damaged: the effects of its covariates cannot be read. Fit the model again.");
}
