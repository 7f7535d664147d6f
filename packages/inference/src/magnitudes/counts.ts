import { logGamma } from "@aftershock/numerics";
import { type CountHistogram, summariseCounts } from "../forecasting/count-histogram";
import type { MagnitudePlan } from "./plan";
import type { MagnitudeForecast } from "./results";

/** Binomial terms beyond this many standard deviations, plus as many events, are dropped. */
const REACH = 8;

/** The forecast for each threshold of a plan with shares, from the counts of all events and of each mark. */
export function thinByMarks(
  { thresholds, shares = [] }: MagnitudePlan,
  total: CountHistogram,
  byMark: CountHistogram[],
  levels: number[],
): MagnitudeForecast[] {
  const means = byMark.map((histogram) => summariseCounts(histogram, []).mean);
  const all = means.reduce((sum, mean) => sum + mean, 0);
  return thresholds.map((atLeast, row) => {
    const reaching = [...means.keys()].filter((mark) => shares[row][mark] > 0);
    if (reaching.length === 1) return { atLeast, ...thin(byMark[reaching[0]], shares[row][reaching[0]], levels) };
    const expected = reaching.reduce((sum, mark) => sum + means[mark] * shares[row][mark], 0);
    return { atLeast, ...thin(total, all > 0 ? expected / all : 0, levels) };
  });
}

/** What is left of some paths' counts when each event is kept with the chance `share`. It is exact: nothing is drawn. */
export function thin(counts: CountHistogram, share: number, levels: number[]): Omit<MagnitudeForecast, "atLeast"> {
  const kept: CountHistogram = {};
  let paths = 0;
  let withAny = 0;
  let events = 0;
  for (const [key, weight] of Object.entries(counts)) {
    const count = Number(key);
    paths += weight;
    events += weight * count;
    if (count > 0) withAny -= weight * Math.expm1(count * Math.log1p(-Math.min(1, share)));
    addBinomial(kept, count, share, weight);
  }
  const { quantiles } = summariseCounts(kept, levels);
  return { count: { mean: (share * events) / paths, quantiles }, probabilityOfAny: withAny / paths };
}

function addBinomial(into: CountHistogram, trials: number, chance: number, weight: number): void {
  if (!(chance > 0 && chance < 1)) {
    const count = chance > 0 ? trials : 0;
    into[count] = (into[count] ?? 0) + weight;
    return;
  }
  const reach = REACH * (1 + Math.sqrt(trials * chance * (1 - chance)));
  const first = Math.max(0, Math.floor(trials * chance - reach));
  const last = Math.min(trials, Math.ceil(trials * chance + reach));
  const ways = logGamma(trials + 1) - logGamma(first + 1) - logGamma(trials - first + 1);
  let mass = weight * Math.exp(ways + first * Math.log(chance) + (trials - first) * Math.log1p(-chance));
  for (let count = first; count <= last; count++) {
    into[count] = (into[count] ?? 0) + mass;
    mass *= ((trials - count) * chance) / ((count + 1) * (1 - chance));
  }
}
