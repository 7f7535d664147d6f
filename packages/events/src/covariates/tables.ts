import { type ColumnSummary, kindOfColumn, makeColumn, summarizeColumn, valueAt } from "../attributes";
import { countBefore } from "../columns";
import { timeRange } from "../describe";
import type { Clock, CovariateTable, EventLog, TimeSpan } from "../event-log";
import { describeTime } from "../time/calendar";
import { formatTime } from "../time/clock";

/** The row that holds at a time, or -1 where the table says nothing. */
export function rowAt({ starts, end, holdsOn }: CovariateTable, time: number): number {
  return time >= end && !holdsOn ? -1 : countBefore(starts, time, true) - 1;
}

/** Whether a row has any value. One that stands for a hole has none. */
export function isGiven({ columns }: CovariateTable, row: number): boolean {
  return columns.some((column) => valueAt(column, row) !== null);
}

/** The table as it stood at `time`: the rows that had begun by then, the last to its end. */
export function covariatesKnownAt(table: CovariateTable, time: number): CovariateTable {
  const count = countBefore(table.starts, time, true);
  if (count === table.starts.length) return table;
  return {
    ...table,
    starts: table.starts.subarray(0, count),
    // In a table of changes, when the next change comes is not known either.
    end: table.holdsOn ? time : table.starts[count],
    columns: table.columns.map(({ name, values }) => ({ name, values: values.slice(0, count) })),
  };
}

/** The table with one covariate set to `value` during a span. The others stay as they are, or unknown. */
export function withCovariateValue(
  table: CovariateTable,
  name: string,
  value: number | string,
  { start, end }: TimeSpan,
): CovariateTable {
  const edges = [...table.starts, start, end, ...(table.holdsOn ? [] : [table.end])];
  const last = table.holdsOn ? Infinity : Math.max(table.end, end);
  const starts = Float64Array.from(new Set(edges.filter((edge) => edge < last))).sort();
  const columns = table.columns.map((column) =>
    makeColumn({ name: column.name, kind: kindOfColumn(column) }, starts.length, (row) =>
      column.name === name && starts[row] >= start && starts[row] < end
        ? value
        : valueAt(column, rowAt(table, starts[row])),
    ),
  );
  return { ...table, starts, end: Math.max(table.end, end), columns };
}

/** A log whose sequences hold its covariates, as models want them. */
export function shareCovariates(log: EventLog): EventLog {
  const { covariates } = log;
  if (log.sequences.every((sequence) => sequence.covariates === covariates)) return log;
  return { ...log, sequences: log.sequences.map((sequence) => ({ ...sequence, covariates })) };
}

/** What to say if a log's covariates do not reach over all of its events. */
export function describeShortSpan(log: EventLog): string | undefined {
  const { covariates: table, clock } = log;
  const events = timeRange(log);
  if (!table || !events || (table.starts[0] <= events.start && events.end <= table.end)) return undefined;
  const span = (start: number, end: number): string => `${describeTime(start, clock)} to ${describeTime(end, clock)}`;
  const standIns = [
    table.starts[0] > events.start && "Before it, the usual values stand in.",
    table.end < events.end && `After it, ${table.holdsOn ? "its last values hold" : "the usual values stand in"}.`,
  ];
  return (
    `Covariates: ${table.name} is too short. It covers ${span(table.starts[0], table.end)}, and the events span ` +
    `${span(events.start, events.end)}. ${standIns.filter(Boolean).join(" ")}`
  );
}

/** What a table holds, as JSON. Times are as `formatTime` gives them. */
export interface CovariateSummary {
  name: string;
  rows: number;
  start: number | string;
  end: number | string;
  columns: ColumnSummary[];
}

export function summarizeCovariates({ name, starts, end, columns }: CovariateTable, clock: Clock): CovariateSummary {
  const span = { start: formatTime(starts[0], clock), end: formatTime(end, clock) };
  return { name, rows: starts.length, ...span, columns: columns.map(summarizeColumn) };
}
