// With many marks, most links of an unpenalised fit are chance. None can be negative, so they add up and never cancel.
import { minimizeInSteps } from "@aftershock/numerics";
import type { SolverProblem } from "../fit-by-solver";
import type { SearchSpace } from "./search-space";

/** In nats for each link: those of links that lie 2, 3, 4, 5 and 6 standard errors above 0. */
const PENALTIES = [2, 4.5, 8, 12.5, 18];
/** With more training events than this for each link, chance links are too small to matter. */
const AMPLE_EVENTS = 200;
/** With fewer than this, a fit that has no validation data is penalised all the same. */
const SCARCE_EVENTS = 10;
/** In nats of validation data. A penalty must gain this much over none, and the search ends once one loses as much. */
const MARGIN = 2;
/** The gain below which a trial's search ends. */
const TRIAL_NATS = 0.1;

export interface LinkSearch {
  space: SearchSpace;
  problem: Omit<SolverProblem, "start" | "lossOffset">;
  /** The log-likelihood of all validation events, if there are any. */
  validate?(point: Float64Array): Promise<number>;
  /** The penalty that an earlier fit chose, for a refit to keep. */
  penalty?: number;
}

export interface ChosenLinks {
  point: Float64Array;
  /** 0 if the fit was left as it was. */
  penalty: number;
}

/**
 * Drops the links that gain less than a penalty, and fits the rest again, so that those are not shrunk. The penalty
 * rises in steps, and the best on validation data is kept.
 */
export async function chooseLinks(search: LinkSearch, fitted: Float64Array): Promise<ChosenLinks> {
  const { space, validate } = search;
  const links = space.layout.components * space.layout.markCount ** 2;
  const unpenalised = { point: fitted, penalty: 0 };
  if (search.penalty !== undefined) return upTo(search, fitted, search.penalty);
  if (space.layout.markCount === 1 || space.counts.events > AMPLE_EVENTS * links) return unpenalised;
  if (!validate) {
    const isScarce = space.counts.events < SCARCE_EVENTS * links;
    return upTo(search, fitted, isScarce ? (PENALTIES.findLast((penalty) => penalty <= Math.log(links)) ?? 0) : 0);
  }

  let best = { ...unpenalised, score: (await validate(fitted)) + MARGIN };
  let point = fitted;
  for (const penalty of PENALTIES) {
    const sparser = await prune(search, point, penalty);
    if (sparser === point) continue;
    point = sparser;
    const score = await validate(point);
    if (score >= best.score) best = { point, penalty, score };
    if (score < best.score - 2 * MARGIN) break;
  }
  return best;
}

async function upTo(search: LinkSearch, fitted: Float64Array, penalty: number): Promise<ChosenLinks> {
  let point = fitted;
  for (const step of PENALTIES.filter((each) => each <= penalty)) point = await prune(search, point, step);
  return { point, penalty };
}

/** Returns `point` itself if no link is dropped. A link's gain is taken from the curvature of the likelihood at it. */
async function prune({ space, problem }: LinkSearch, point: Float64Array, penalty: number): Promise<Float64Array> {
  const { layout, counts } = space;
  const curvature = (await problem.curvatureAt?.(point))?.diagonal ?? [];
  const start = point.slice();
  const upper = Float64Array.from(problem.upper ?? space.upper);
  let isChanged = false;
  for (let row = 0; row < layout.shapeStart; row += layout.width) {
    for (let link = 0; link < layout.components * layout.markCount; link++) {
      const index = row + layout.column(0, link);
      if (0.5 * point[index] ** 2 * curvature[index] * counts.events >= penalty) continue;
      isChanged ||= point[index] > 0;
      // The events that the link explained go to the baseline.
      const rate = (point[index] * counts.byMark[link % layout.markCount]) / counts.exposure;
      for (let knot = 0; knot < layout.cycle.knots; knot++) start[row + knot] += rate;
      start[index] = 0;
      upper[index] = 0;
    }
  }
  if (!isChanged) return point;
  const trial = { ...problem, upper, tolerance: TRIAL_NATS / counts.events };
  let solved: Float64Array = start;
  for await (const state of minimizeInSteps(trial.objective, start, trial)) solved = state.point;
  return solved;
}

/** What a reader of the branching matrix should know of a penalised fit. */
export function sparsityWarning({ layout }: SearchSpace, { point, penalty }: ChosenLinks): string {
  const links = layout.components * layout.markCount ** 2;
  const coefficients = point.subarray(0, layout.shapeStart);
  const kept = coefficients.filter((ratio, index) => index % layout.width >= layout.cycle.knots && ratio > 0).length;
  return (
    `Only ${kept} of the ${links} links between marks stand out from chance, at a penalty of ${penalty} nats each, and ` +
    "the others are set to 0. Weak links need more events to show. To keep every link, set sparse=false."
  );
}
