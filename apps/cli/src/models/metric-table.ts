import { METRICS, type MetricDescription, type Metrics } from "@aftershock/inference";
import { type Cell, formatCell, formatTable } from "../output";

const ABOUT_MARKS = /^(markLog|accuracy|macroF1|mmae|ece)/;

/** A row for each metric and a column for each evaluation, with the intervals of the first. */
export function metricTable(columns: [title: string, metrics: Metrics][], marks: number): string {
  const [[, first]] = columns;
  const shown = METRICS.filter(({ name }) => first[name] !== undefined && (marks > 1 || !ABOUT_MARKS.test(name)));
  const rows = shown.map(({ name, title, unit }): Cell[] => {
    const interval = first.intervals[name];
    const range = interval ? `${formatCell(interval.lower)} to ${formatCell(interval.upper)}` : "";
    const [own, ...others] = columns.map(([, metrics]) => metrics[name]);
    return [title, own, range, ...others, unitName(unit, first)];
  });
  const [title, ...otherTitles] = columns.map(([name]) => name);
  return formatTable(["", title, "95% interval", ...otherTitles, "Unit"], rows);
}

function unitName(unit: MetricDescription["unit"], { timeUnit }: Metrics): string {
  if (unit === "time") return timeUnit ? `${timeUnit}s` : "the data's time unit";
  return unit === "space" ? "the coordinates' unit" : unit;
}

/** What the time-rescaling test says, in words. */
export function fitVerdict({ ksPValue, ksStatistic }: Metrics): string {
  const p = ksPValue < 0.001 ? "p < 0.001" : `p = ${ksPValue.toFixed(3)}`;
  if (ksPValue >= 0.05) return `The time-rescaling test finds no misfit (${p}).`;
  return `The time-rescaling test finds misfit (${p}): predicted probabilities of waits are off by up to ${ksStatistic.toFixed(3)}.`;
}
