import { Random } from "@aftershock/base";
import type { CovariateTable, EventLog } from "@aftershock/events";
import { drawGamma } from "@aftershock/numerics";

/** The rate ratios of `drivenLog`, for each unit. */
export const TRUE_RATIOS: Record<string, number> = { promotion: 1.6, warmth: 1.03, noise: 1 };

export interface DrivenSettings {
  seed: number;
  days?: number;
  /** Background events a day, at warmth 0 with no promotion. */
  rate?: number;
  /** The events that each one triggers, and their mean delay in days. */
  branching?: number;
  delay?: number;
  /** The shape of a gamma factor on each day's rate. */
  dailyShape?: number;
  /** The standard deviation of the log of a level that drifts over about ten days. */
  drift?: number;
}

/**
 * Events in days, whose background follows a promotion on a fifth of the days and a warmth that changes over a month.
 * A third covariate changes as slowly, and does nothing. The table reaches 30 days past the events.
 */
export function drivenLog(settings: DrivenSettings): EventLog & { covariates: CovariateTable } {
  const { seed, days = 400, rate = 5, branching = 0, delay = 0.1, dailyShape, drift = 0 } = settings;
  const random = new Random(seed, 19);
  const starts = Float64Array.from({ length: days + 30 }, (_, day) => day);
  const wander = (memory: number, deviation: number): Float64Array => {
    const kept = Math.exp(-1 / memory);
    let value = random.normal();
    return starts.map(() => {
      value = kept * value + Math.sqrt(1 - kept ** 2) * random.normal();
      return deviation * value;
    });
  };
  const columns = [
    { name: "promotion", values: starts.map(() => Number(random.uniform() < 0.2)) },
    { name: "warmth", values: wander(30, 8) },
    { name: "noise", values: wander(30, 1) },
  ];
  const level = wander(10, drift);
  const times: number[] = [];
  const arrivals = (mean: number, add: (share: number) => void): void => {
    for (let passed = random.exponential(); passed < mean; passed += random.exponential()) add(passed / mean);
  };
  for (let day = 0; day < days; day++) {
    const factor = columns.reduce((product, { name, values }) => product * TRUE_RATIOS[name] ** values[day], 1);
    const luck = dailyShape ? drawGamma(dailyShape, random) / dailyShape : 1;
    arrivals(rate * factor * luck * Math.exp(level[day]), (share) => times.push(day + share));
  }
  for (const parent of times) arrivals(branching, () => times.push(parent + delay * random.exponential()));
  const kept = Float64Array.from(times.filter((time) => time < days)).sort();
  return {
    sequences: [{ id: "0", times: kept, marks: new Int32Array(kept.length), window: { start: 0, end: days } }],
    marks: ["event"],
    clock: { kind: "date", unit: "day" },
    covariates: { name: "drivers.csv", starts, end: starts.length, columns },
  };
}
