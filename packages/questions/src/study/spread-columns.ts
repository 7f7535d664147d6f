// Columns of mean ± deviation, for a study's tables and the leaderboard's.
import type { StudyMetric } from "@aftershock/inference/study-metrics";
import type { Column, Format, Row } from "@aftershock/report";
import { metricFormat } from "../evaluate/scores-table";

export interface Spread {
  mean: number;
  deviation?: number | null;
}

const MOST_DECIMALS = 8;

/** With no deviation in any of `spreads`, as for one seed, it shows the means alone. With no heading it is CSV's alone. */
export function spreadColumn(key: string, heading: string | undefined, spreads: (Spread | undefined)[]): Column {
  const showsDeviations = heading === undefined || spreads.some((spread) => typeof spread?.deviation === "number");
  return { key, heading, type: "number", joiner: "±", ...(showsDeviations && { toKey: `${key}Deviation` }) };
}

/** The cells of one row. A mean and its deviation have the same decimals as the `others` of the same unit. */
export function spreadCells(
  key: string,
  metric: StudyMetric,
  own: Spread | undefined,
  others: (Spread | undefined)[],
): Row {
  return { [key]: { ...formatOf(metric, others), value: own?.mean }, [`${key}Deviation`]: own?.deviation };
}

function formatOf(metric: StudyMetric, spreads: (Spread | undefined)[]): Format {
  const format = metricFormat(metric);
  if (
    format.type === "percent" ||
    (format.type === "number" && format.decimals !== undefined && metric.unit !== "percent")
  ) {
    return format;
  }
  const sizes = spreads.flatMap((spread) => (spread?.mean ? Math.abs(spread.mean) : []));
  const size = metric.unit === "probability" || sizes.length === 0 ? 1 : Math.min(...sizes);
  const decimals = size >= 1 ? 3 - Math.floor(Math.log10(size)) : 2 - Math.floor(Math.log10(size));
  return { type: "number", decimals: Math.min(MOST_DECIMALS, Math.max(0, decimals)) };
}
