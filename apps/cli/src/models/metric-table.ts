import { type Interval, METRICS, type MetricDescription, type Metrics } from "@aftershock/inference";
import { type Cell, formatCell, formatTable } from "../output";

const ABOUT_MARKS = /^(markLog|accuracy|macroF1|mmae|ece)/;

/** A row for each metric and a column for each evaluation, with the intervals of the first. */
export function metricTable(columns: [title: string, metrics: Metrics][], marks: number): string {
  const [[, first]] = columns;
  const shown = METRICS.filter(
    ({ name }) => columns.some(([, metrics]) => metrics[name] !== undefined) && (marks > 1 || !ABOUT_MARKS.test(name)),
  );
  const placing = columns.filter(([, metrics]) => metrics.spaceLogLikelihood !== undefined).length;
  const isMixed = placing > 0 && placing < columns.length;
  const rows = shown.flatMap(({ name, title, unit }): Cell[][] => {
    const row = (heading: string, read: (metrics: Metrics) => Cell, interval?: Interval): Cell[] => {
      const range = interval ? `${formatCell(interval.lower)} to ${formatCell(interval.upper)}` : "";
      const [own, ...others] = columns.map(([, metrics]) => read(metrics));
      return [heading, own, range, ...others, unitName(unit, first)];
    };
    if (name !== "logLikelihood" || !isMixed) return [row(title, (metrics) => metrics[name], first.intervals[name])];
    // A total that includes positions cannot stand beside one that does not.
    const withSpace = (metrics: Metrics): Cell =>
      metrics.spaceLogLikelihood === undefined ? undefined : metrics.logLikelihood;
    return [
      row(`${title} without positions`, (metrics) => metrics.timeLogLikelihood + metrics.markLogLikelihood),
      row(`${title} with positions`, withSpace, withSpace(first) === undefined ? undefined : first.intervals[name]),
    ];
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
