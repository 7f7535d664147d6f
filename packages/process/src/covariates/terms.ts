import { InputError, listNames, quoted } from "@aftershock/base";
import { type CovariateTable, columnNamed, describeTime, type EventLog, isGiven, valueAt } from "@aftershock/events";
import type { CovariateTerm } from "../input-terms";
import { cutCells, type Observation, observationOf } from "./cells";

/** A table must cover this share of the time that a model learns from. */
const LEAST_COVERED = 0.5;
const MOST_TERMS = 100;

/** The name of a term's effect: "rain", or "weather=snow". */
export function termName({ column, category }: CovariateTerm): string {
  return category === undefined ? column : `${column}=${category}`;
}

/** The terms that a model can learn from a log's covariates. Throws an `InputError` if the table covers too little. */
export function learnCovariateTerms(log: EventLog, warn: (message: string) => void): CovariateTerm[] {
  const { covariates: table, clock } = log;
  if (!table) return [];
  const observation = observationOf(log);
  const { terms, covered, constant } = termsOf(table, observation);
  if (covered < LEAST_COVERED) {
    const span = (start: number, end: number): string => `${describeTime(start, clock)} to ${describeTime(end, clock)}`;
    throw new InputError(
      `The covariates in ${table.name} are too short to learn from: they cover ${Math.floor(100 * covered)}% of the ` +
        `training events' time. The table spans ${span(table.starts[0], table.end)}, and those events ` +
        `${span(observation.start, observation.end)}. Extend the table, or narrow the data with --start and --end.`,
    );
  }
  if (constant.length > 0) {
    warn(
      `${listNames(constant)} in ${table.name} never varied during the training events, so no effect can be learned. ` +
        "It is left out, also from forecasts.",
    );
  }
  return terms;
}

/** Only the rows that hold during the observation count, each by its observed time. */
export function termsOf(
  table: CovariateTable,
  observation: Observation,
): { terms: CovariateTerm[]; covered: number; constant: string[] } {
  const { rows, exposures, total } = cutCells(table, observation);
  const weights = new Float64Array(table.starts.length);
  for (const [cell, row] of rows.entries()) if (row >= 0) weights[row] += exposures[cell];
  const covered = weights.reduce((sum, weight, row) => (isGiven(table, row) ? sum + weight : sum), 0) / total;
  const byColumn = table.columns.map(({ name, values }) =>
    Array.isArray(values) ? categoryTerms(name, values, weights) : numberTerms(name, values, weights),
  );
  const terms = byColumn.flat();
  if (terms.length > MOST_TERMS) {
    throw new InputError(
      `${table.name} has ${terms.length} covariates and categories, and the limit is ${MOST_TERMS}.`,
    );
  }
  return { terms, covered, constant: table.columns.flatMap(({ name }, index) => (byColumn[index][0] ? [] : name)) };
}

function numberTerms(column: string, values: Float64Array, weights: Float64Array): CovariateTerm[] {
  const rows = [...values.keys()].filter((row) => weights[row] > 0 && Number.isFinite(values[row]));
  const total = rows.reduce((sum, row) => sum + weights[row], 0);
  const average = (of: (value: number) => number): number =>
    rows.reduce((sum, row) => sum + weights[row] * of(values[row]), 0) / total;
  const least = rows.reduce((lowest, row) => Math.min(lowest, values[row]), Infinity);
  const most = rows.reduce((highest, row) => Math.max(highest, values[row]), -Infinity);
  if (!(most > least)) return [];
  const mean = average((value) => value);
  const isFlag = rows.every((row) => values[row] === least || values[row] === most);
  const scale = isFlag ? most - least : Math.sqrt(average((value) => (value - mean) ** 2));
  return [{ column, mean, scale, least, most }];
}

/** Each category is compared with the one that held longest. */
function categoryTerms(column: string, values: string[], weights: Float64Array): CovariateTerm[] {
  const times = new Map<string, number>();
  for (const [row, value] of values.entries()) {
    if (value !== "" && weights[row] > 0) times.set(value, (times.get(value) ?? 0) + weights[row]);
  }
  const total = [...times.values()].reduce((sum, time) => sum + time, 0);
  const [[reference] = [""], ...others] = [...times].sort((left, right) => right[1] - left[1]);
  return others
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([category, time]) => ({ column, category, reference, mean: time / total, scale: 1, least: 0, most: 1 }));
}

/** The categories of a column that a model knows. */
export function categoriesOf(terms: CovariateTerm[], column: string): string[] {
  const own = terms.filter((term) => term.column === column);
  return own[0]?.reference === undefined ? [] : [own[0].reference, ...own.map(({ category = "" }) => category)];
}

/**
 * The terms at each of a table's rows, centred and scaled: [rows, terms]. So 0 is a term's usual value, and stands in
 * where a value is missing or is a category that training never saw.
 */
export function codeRows(terms: CovariateTerm[], table: CovariateTable): Float64Array {
  const coded = new Float64Array(table.starts.length * terms.length);
  for (const [index, { column: name, category, mean, scale }] of terms.entries()) {
    const column = columnNamed(table.columns, name);
    const known = new Set(categoriesOf(terms, name));
    for (let row = 0; row < table.starts.length; row++) {
      const value = valueAt(column, row);
      if (value === null || (category !== undefined && !known.has(String(value)))) continue;
      const number = category === undefined ? Number(value) : Number(String(value) === category);
      coded[row * terms.length + index] = (number - mean) / scale || 0;
    }
  }
  return coded;
}

/** What stands between a model's terms and a table. Throws an `InputError` if a number has become a category. */
export function checkCovariates(terms: CovariateTerm[], table: CovariateTable | undefined): string[] {
  const names = [...new Set(terms.map(({ column }) => column))];
  if (!table) {
    const warning =
      `The model was fitted with the covariates ${listNames(names)}, and these data have none, so their usual ` +
      "values are assumed throughout. Pass --covariates.";
    return names.length > 0 ? [warning] : [];
  }
  if (names.length === 0) return [`The model was fitted without covariates, so it does not read ${table.name}.`];
  const unread = table.columns.map(({ name }) => name).filter((name) => !names.includes(name));
  const warnings = names.flatMap((name) => {
    const values = columnNamed(table.columns, name)?.values;
    if (!values) return `${table.name} lacks the model's covariate ${quoted(name)}, so its usual value is assumed.`;
    const known = categoriesOf(terms, name);
    if (known.length === 0 && Array.isArray(values)) {
      throw new InputError(`${quoted(name)} in ${table.name} holds text, and the model learned it as a number.`);
    }
    const unknown = known.length > 0 ? [...new Set(Array.from<unknown, string>(values, String))] : [];
    const unseen = unknown.filter((value) => value !== "" && !known.includes(value));
    return unseen.length > 0
      ? `The model never saw ${listNames(unseen, 5)} in ${quoted(name)}, and takes the usual mix of categories there.`
      : [];
  });
  if (unread.length > 0)
    warnings.push(`The model did not learn ${listNames(unread)} of ${table.name}, and leaves it out.`);
  return warnings;
}
