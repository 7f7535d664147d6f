import { listNames } from "@aftershock/base";
import {
  type Clock,
  type CovariateTable,
  columnNamed,
  covariatesKnownAt,
  describeTime,
  type EventLog,
  type TimeSpan,
  valueAt,
} from "@aftershock/events";
import type { CovariateTerm } from "@aftershock/process";
import { cutCells } from "@aftershock/process/covariates";

/** Whether the rows of a table that begin after an origin were known there, as a plan is and the weather is not. */
export type CovariatesAhead = "known" | "unknown";

/** What a forecast from `origin` may read of a table. */
export function readableAt(
  table: CovariateTable | undefined,
  origin: number,
  ahead: CovariatesAhead,
): CovariateTable | undefined {
  return table && ahead === "unknown" ? covariatesKnownAt(table, origin) : table;
}

/** The share of a span for which a table gives a value of each of these columns, and the values that it gives. */
export function valuesDuring(
  table: CovariateTable,
  names: string[],
  span: TimeSpan,
): { name: string; share: number; values: (number | string)[] }[] {
  const { rows, exposures, total } = cutCells(table, { ...span, spans: [span], times: [] });
  return names.map((name) => {
    const column = columnNamed(table.columns, name);
    const values = Array.from(rows, (row) => valueAt(column, row));
    const share = exposures.reduce((sum, length, cell) => (values[cell] === null ? sum : sum + length), 0) / total;
    return { name, share, values: values.filter((value) => value !== null) };
  });
}

/** A forecast may begin a moment before its first day, and end a moment after the last that the table gives. */
const WHOLE = 0.999;

/** What a forecast over `span` has to assume of its covariates, and where it leaves the range that it learned from. */
export function describeAssumptions(
  terms: CovariateTerm[],
  table: CovariateTable,
  span: TimeSpan,
  clock: Clock,
): string[] {
  const names = [...new Set(terms.map(({ column }) => column))].filter((name) => columnNamed(table.columns, name));
  const columns = valuesDuring(table, names, span);
  const lacking = columns.filter(({ share }) => share < WHOLE);
  const warnings: string[] = [];
  if (lacking.length > 0) {
    const missing = Math.ceil(100 * (1 - Math.min(...lacking.map(({ share }) => share))));
    const usual = terms.filter(({ column, category }) => !category && lacking.some(({ name }) => name === column));
    const means = usual.slice(0, 5).map(({ column, mean }) => `${column} ${Number(mean.toPrecision(3))}`);
    warnings.push(
      `In ${table.name}, future values of the covariates ${listNames(lacking.map(({ name }) => name))} ` +
        `are missing for ${Math.min(100, missing)}% of the time ahead. ` +
        `They are assumed to be as usual in training${means.length > 0 ? ` (on average ${means.join(", ")})` : ""}, ` +
        "and the intervals leave out how they vary. Extend the table, or pass --assume in a forecast.",
    );
  } else if (table.holdsOn && table.end < span.end) {
    const last = describeTime(table.starts[table.starts.length - 1], clock);
    warnings.push(`The covariates' last values in ${table.name}, of ${last}, are assumed to hold from then on.`);
  }
  for (const { column, category, least, most } of terms) {
    const margin = (most - least) / 10;
    const { values = [] } = columns.find(({ name }) => name === column) ?? {};
    const far = values.find((value) => Number(value) < least - margin || Number(value) > most + margin);
    if (category !== undefined || far === undefined) continue;
    warnings.push(
      `${listNames([column])} reaches ${far} ahead, and training saw only ${least} to ${most}. Its effect there is a guess.`,
    );
  }
  return warnings;
}

/** For an origin that lies within the data, where the table may hold what nobody knew then. */
export function describeHindsight(table: CovariateTable, { start, end }: TimeSpan, dataEnd: number): string[] {
  if (!table.starts.some((time) => time > start && time < Math.min(end, dataEnd))) return [];
  return [
    `The covariates after the origin are taken from ${table.name} as given. If they were not known then, as the ` +
      "weather is not, this is hindsight: pass --covariates-ahead unknown.",
  ];
}

/** How forecasts from past origins treated the covariates. */
export function describePastOrigins(ahead: CovariatesAhead | undefined): string {
  return ahead === "known"
    ? "At each past origin the covariates of the time ahead were taken as known, which suits a plan and flatters the weather."
    : "Forecasts from past origins did not use the covariates of the time ahead, which may not have been known then. If they are planned, pass --covariates-ahead known.";
}

/** The desk's arrivals read no covariates, and its cases read them and attributes only through a model. */
export function describeDeskInputs({ covariates, sequences }: EventLog, hasModel = false): string[] {
  const hasAttributes = sequences.some(({ attributes }) => attributes);
  return [
    covariates && "The forecast of new cases does not use the covariates.",
    !hasModel &&
      (covariates || hasAttributes) &&
      "With no model, the course of a case does not depend on covariates or attributes. A neural model fitted with --ends reads both.",
  ].filter((warning) => typeof warning === "string");
}
