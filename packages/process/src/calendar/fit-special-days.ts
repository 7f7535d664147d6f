import { holidayKey } from "./calendar";
import { dateOf, YEAR_DAYS } from "./days";
import { HOLIDAY_KINDS, type HolidayKind, type Holidays } from "./holidays";
import { CLOSED } from "./shrunk-factors";

/** Days' counts beside what an ordinary day in their place would hold; 0 is expected of a day that is left out. */
export interface OrdinaryDays {
  firstDay: number;
  counts: Float64Array;
  expected: Float64Array;
  /** The square of an ordinary day's relative spread, beyond a Poisson count's. */
  excess: number;
}

/** Days taken together: the sum of their weights, each the inverse of a relative variance, and of their weighted ratios. */
interface Pool {
  weight: number;
  ratios: number;
}

/** The squared standard deviations by which the holidays of a guessed region must differ from other days. */
const GUESS_EVIDENCE = 4;

/** Before any is seen, the share of a public holiday's effect that each other kind of day is taken to have. */
const LIKENESS: Record<HolidayKind, number> = {
  holiday: 0,
  "weekend holiday": 0.3,
  "minor holiday": 0.1,
  "near a holiday": 0.05,
  "year's end": 0.4,
};

/**
 * The factor of each kind of holiday and of each by name, shrunk towards its kind's. Undefined where the region was only
 * guessed and its public holidays have not plainly differed from other days.
 */
export function fitHolidays(days: OrdinaryDays, holidays: Holidays): Record<string, number> | undefined {
  const pools = new Map<string, Pool & { kind: HolidayKind }>();
  for (let day = 0; day < days.counts.length; day++) {
    const holiday = days.expected[day] > 0 && holidays.on(days.firstDay + day);
    if (!holiday) continue;
    const pool = pools.get(holidayKey(holiday)) ?? { kind: holiday.kind, weight: 0, ratios: 0 };
    pools.set(holidayKey(holiday), pool);
    const weight = 1 / (1 / days.expected[day] + days.excess);
    pool.weight += weight;
    pool.ratios += weight * Math.min(4, days.counts[day] / days.expected[day]);
  }
  const ofKind = (kind: HolidayKind): Pool[] => [...pools.values()].filter((pool) => pool.kind === kind);
  const main = joined(ofKind("holiday"));
  const departure = main.ratios / main.weight - 1;
  const evidence = main.weight * departure ** 2 || 0;
  if (holidays.guessed && evidence < GUESS_EVIDENCE) return undefined;

  const effect = evidence > 1 ? departure * (1 - 1 / evidence) : 0;
  const factors: Record<string, number> = {};
  for (const kind of HOLIDAY_KINDS) {
    const isMain = kind === "holiday";
    const prior = { mean: 1 + effect * (isMain ? 1 : LIKENESS[kind]), variance: 1e-4 + (0.3 * effect) ** 2 };
    const isClosed = isMain && main.ratios === 0 && main.weight >= 10;
    factors[kind] = isClosed ? CLOSED : posterior(joined(ofKind(kind)), prior);
    for (const [key, pool] of pools) {
      if (pool.kind === kind) factors[key] = posterior(pool, { mean: factors[kind], variance: prior.variance });
    }
  }
  return factors;
}

function joined(pools: Pool[]): Pool {
  return {
    weight: pools.reduce((total, { weight }) => total + weight, 0),
    ratios: pools.reduce((total, { ratios }) => total + ratios, 0),
  };
}

/** The mean of a gamma prior after a pool's days. */
function posterior({ weight, ratios }: Pool, { mean, variance }: { mean: number; variance: number }): number {
  const strength = Math.max(mean, 0.05) / variance;
  return Math.max(CLOSED, (ratios + strength * mean) / (weight + strength));
}

/** The share of all dates that are taken to be quiet every year, and the chance that such a date is quiet in one year. */
const SPECIAL_SHARE = 0.02;
const SPECIAL_QUIET = 0.9;
const MOST_EXCESS = 0.2;

/**
 * Dates that were unusually quiet in earlier years, as a fixed holiday that no list names would be. A date's chance of
 * being one rests on how seldom ordinary days are that quiet. `past` holds each day's factor by the other years alone.
 */
export function fitSpecialDates(
  days: OrdinaryDays,
): { factors: Record<number, number>; past: Float64Array } | undefined {
  const { firstDay, counts, expected, excess } = days;
  const isJudged = (day: number): boolean => expected[day] >= 2.5;
  const isQuiet = (day: number): boolean =>
    counts[day] < expected[day] * Math.max(0.2, 1 - 3 * Math.sqrt(1 / expected[day] + excess));
  const judged = [...counts.keys()].filter(isJudged);
  // Where days vary widely by themselves, a quiet one shows nothing.
  if (judged.length < 200 || excess > MOST_EXCESS) return undefined;
  const usual = (judged.filter(isQuiet).length + 1) / judged.length;
  const tallyOf = (day: number): number[] => {
    if (!isQuiet(day)) return [Math.log((1 - SPECIAL_QUIET) / (1 - usual)), 0, 0];
    return [Math.log(SPECIAL_QUIET / Math.max(usual, Math.exp(-expected[day]))), 1, counts[day] / expected[day]];
  };
  const tallies = Array.from({ length: YEAR_DAYS }, () => [0, 0, 0]);
  for (const day of judged) {
    const tally = tallies[dateOf(firstDay + day).yearDay];
    for (const [index, value] of tallyOf(day).entries()) tally[index] += value;
  }
  const factorOf = ([logOdds, quietDays, ratios]: number[]): number => {
    const chance = 1 / (1 + Math.exp(-logOdds) / SPECIAL_SHARE);
    return quietDays > 0.5 && chance > 0.3 ? Math.max(CLOSED, 1 - chance * (1 - ratios / quietDays)) : 1;
  };
  const special = tallies.map((tally, date) => [date, factorOf(tally)]).filter(([, factor]) => factor < 1);
  if (special.length === 0) return undefined;
  const past = counts.map((_, day) => {
    const tally = tallies[dateOf(firstDay + day).yearDay];
    if (tally[1] === 0) return 1;
    const own = isJudged(day) ? tallyOf(day) : [0, 0, 0];
    return factorOf(tally.map((value, index) => value - own[index]));
  });
  return { factors: Object.fromEntries(special), past };
}
