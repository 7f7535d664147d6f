import type { Column } from "@aftershock/report";

export interface Count {
  mean: number;
  quantiles: Record<string, number>;
}

/** The range between two quantiles. `low` and `high` are their levels. */
export interface Interval {
  low: string;
  high: string;
  /** The chance that it holds the count, such as "90%". */
  chance: string;
}

export function levelsOf({ quantiles }: Pick<Count, "quantiles">): string[] {
  return Object.keys(quantiles).sort((a, b) => Number(a) - Number(b));
}

/** The intervals that pairs of levels give, the widest first. One level gives none. */
export function intervalsOf(count: Pick<Count, "quantiles">): Interval[] {
  const levels = levelsOf(count);
  return levels.slice(0, Math.floor(levels.length / 2)).map((low, index) => {
    const high = levels[levels.length - 1 - index];
    return { low, high, chance: percent(Number(high) - Number(low)) };
  });
}

/** A column for each quantile, such as `q0.95`. */
export function quantileColumns(count: Pick<Count, "quantiles">): Column[] {
  return levelsOf(count).map((level) => ({ key: `q${level}`, heading: percent(Number(level)), type: "count" }));
}

export function countCells({ mean, quantiles }: Count): Record<string, number> {
  return { mean, ...Object.fromEntries(Object.entries(quantiles).map(([level, count]) => [`q${level}`, count])) };
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(4))}%`;
}
