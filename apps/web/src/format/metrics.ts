import { formatNumber, formatPercent, formatScore, NO_VALUE } from "./numbers";
import { type Unit, unitName } from "./times";

interface Described {
  name: string;
  unit: string;
}

/** Shares that the field reports as percentages. The others, such as F1, are read as plain numbers. */
const PERCENTAGES = /accuracy/i;

export function formatMetric({ name, unit }: Described, value: number | null | undefined): string {
  if (PERCENTAGES.test(name)) return formatPercent(value);
  if (name === "ksPValue") return formatPValue(value);
  return unit === "time" || unit === "space" || unit === "km" ? formatNumber(value) : formatScore(value);
}

export function formatPValue(value: number | null | undefined): string {
  if (typeof value !== "number") return NO_VALUE;
  return value < 0.001 ? "<0.001" : formatScore(value);
}

/** A test's p-value as part of a sentence: "p = 0.042", "p < 0.001". */
export function statePValue(value: number): string {
  return value < 0.001 ? "p < 0.001" : `p = ${formatPValue(value)}`;
}

/** What a metric is counted in, or "" for a plain number. */
export function metricUnit({ unit }: Described, timeUnit: Unit): string {
  if (unit === "time") return `${unitName(timeUnit)}s`;
  if (unit === "space") return "units of x and y";
  return unit === "share" || unit === "probability" ? "" : unit;
}
