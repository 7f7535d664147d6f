import { localLevels } from "./daily-counts";
import { dateOf, YEAR_DAYS } from "./days";
import type { Cells } from "./shrunk-factors";

/** Factors by day of the year, and for each past day the factor that the other years alone would have given it. */
export interface YearFit {
  factors: number[];
  past: Float64Array;
}

/** The least overlap between years from which a yearly cycle is judged. */
const LEAST_DAYS = 365 + 60;
/** How many days each way the smooth cycle and its detail are averaged over. */
const SMOOTH_REACH = 30;
const FINE_REACH = 7;
const HALF_LIFE_YEARS = 6;

/**
 * The yearly cycle: smooth, and then its finer detail. Each is believed as far as the other years predict a year that is
 * left out. `exposures` are the days' factors so far, and 0 for days that are not to be used.
 */
export function fitYear(firstDay: number, counts: Float64Array, exposures: Float64Array): YearFit | undefined {
  if (counts.length < LEAST_DAYS) return undefined;
  const yearDays = Int32Array.from(counts.keys(), (day) => dateOf(firstDay + day).yearDay);
  let fit: YearFit | undefined;
  for (const [reach, levelWidth] of [
    [SMOOTH_REACH, 365],
    [FINE_REACH, 57],
  ]) {
    const earlier = fit;
    const scaled = earlier ? exposures.map((exposure, day) => exposure * earlier.factors[yearDays[day]]) : exposures;
    const stage = fitStage(yearDays, relativeCounts(counts, scaled, levelWidth), reach);
    if (!stage) continue;
    fit = {
      factors: stage.factors.map((factor, day) => factor * (earlier?.factors[day] ?? 1)),
      past: stage.past.map((factor, day) => factor * (earlier?.past[day] ?? 1)),
    };
  }
  return fit;
}

/** Counts beside the level around them, weighted so that neither a busy year nor an old one rules. */
function relativeCounts(counts: Float64Array, exposures: Float64Array, width: number): Cells {
  const levels = localLevels(counts, exposures, width);
  const weights = levels.map((level, day) => 2 ** ((day - counts.length) / 365 / HALF_LIFE_YEARS) / (1 + 2 * level));
  return { counts, expected: levels.map((level, day) => level * exposures[day]), weights };
}

function fitStage(yearDays: Int32Array, { counts, expected, weights }: Cells, reach: number): YearFit | undefined {
  const seen = counts.map((count, day) => (expected[day] > 0 ? weights[day] * count : 0));
  const due = expected.map((mean, day) => weights[day] * mean);
  const ownSeen = smooth(seen, reach, false);
  const ownDue = smooth(due, reach, false);
  const [allSeen, allDue] = [seen, due].map((values) => {
    const byDate = new Float64Array(YEAR_DAYS);
    for (let day = 0; day < values.length; day++) byDate[yearDays[day]] += values[day];
    return smooth(byDate, reach, true);
  });
  // A little of the mean in each ratio keeps a thinly seen season from 0.
  const prior = 0.01 * (allDue.reduce((total, value) => total + value, 0) / YEAR_DAYS);
  const ratio = (events: number, exposure: number): number =>
    (Math.max(0, events) + prior) / (Math.max(0, exposure) + prior);
  const others = seen.map((_, day) => {
    const exposure = allDue[yearDays[day]] - ownDue[day];
    return exposure > 20 * prior ? ratio(allSeen[yearDays[day]] - ownSeen[day], exposure) : 1;
  });

  const trust = slopeOf(seen, due, others, reach);
  if (!(trust > 0)) return undefined;
  const shrink = (factor: number): number => 1 + trust * (factor - 1);
  return {
    factors: Array.from(allSeen, (events, day) => shrink(ratio(events, allDue[day]))),
    past: others.map(shrink),
  };
}

/** The slope of the days' departures from their level on the predicted ones, lessened by its own uncertainty. */
function slopeOf(seen: Float64Array, due: Float64Array, predicted: Float64Array, reach: number): number {
  const products = new Float64Array(Math.ceil(seen.length / reach));
  const squares = new Float64Array(products.length);
  for (let day = 0; day < seen.length; day++) {
    const departure = predicted[day] - 1;
    products[Math.floor(day / reach)] += departure * (seen[day] - due[day]);
    squares[Math.floor(day / reach)] += departure ** 2 * due[day];
  }
  const scale = squares.reduce((total, value) => total + value, 0);
  const slope = products.reduce((total, value) => total + value, 0) / scale;
  // Each pair of years enters twice, once from each side.
  const variance =
    (2 * products.reduce((total, value, block) => total + (value - slope * squares[block]) ** 2, 0)) / scale ** 2;
  return slope > 0 ? Math.min(1, slope - variance / slope) : 0;
}

/** Sums under a triangle that reaches `reach` days each way, by two running sums. */
function smooth(values: Float64Array, reach: number, circular: boolean): Float64Array {
  const size = values.length;
  const twice = new Float64Array(size + 2 * reach + 1);
  let once = 0;
  for (let index = 0; index < size + 2 * reach; index++) {
    const day = index - reach;
    once += circular ? values[(day + size) % size] : day >= 0 && day < size ? values[day] : 0;
    twice[index + 1] = twice[index] + once;
  }
  return values.map((_, day) => twice[day + 2 * reach] - 2 * twice[day + reach] + twice[day]);
}
