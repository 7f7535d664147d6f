import { dateText } from "../../table/cell-kinds";
import type { Row } from "../../table/table";
import { DAY } from "../../time/clock";
import { parseDate } from "../../time/date-text";
import type { WallTime } from "../../time/wall-time";
import { mostly, type Sample } from "../sample";
import { findPart } from "./date-parts";
import type { DateReader } from "./date-reader";
import { namesADate } from "./time-names";

const LEAP_YEAR = 2000;
const NAMED_MONTH = /^(?:\p{L}{3,}\.?[ -]+\d\d?|\d\d?[ .-]+\p{L}{3,}\.?)$/u;
const MONTH_AND_DAY = /^(\d\d?)[- ](\d\d?)$/;

function dateIn(text: string, year: number): WallTime | undefined {
  if (NAMED_MONTH.test(text)) return parseDate(`${text} ${year}`);
  const [, month, day] = MONTH_AND_DAY.exec(text) ?? [];
  return month ? parseDate(`${year}-${month}-${day}`) : undefined;
}

/** Columns of month and day, or one with "Mar 11" or "03-11", as logs have them. */
export function findDatesWithoutYear(sample: Sample): number[] | undefined {
  const { header } = sample.table;
  const month = findPart(sample, "month", "", []);
  const day = month === undefined ? undefined : findPart(sample, "day", "", [month]);
  if (month !== undefined && day !== undefined) return [month, day];
  const whole = sample.columns.find((column) => {
    const isDate = (text: string): boolean =>
      (namesADate(header[column]) || NAMED_MONTH.test(text)) && dateIn(text, LEAP_YEAR) !== undefined;
    return sample.kind(column) === "text" && mostly(sample.cells(column), (cell) => isDate(dateText(cell)));
  });
  return whole === undefined ? undefined : [whole];
}

/** The first row is in `firstYear`. A jump of more than nine months, back or forth, crosses into another year. */
export function readFromYear(columns: number[], firstYear: number): DateReader {
  let year = firstYear;
  let latest: number | undefined;
  const read = (row: Row): ReturnType<DateReader["read"]> => {
    const text = columns.map((column) => dateText(row[column])).join(" ");
    const inYear = dateIn(text, LEAP_YEAR)?.wall;
    if (inYear === undefined) return { column: columns[0], reason: "does not give a month and a day" };
    year -= Math.round((inYear - (latest ?? inYear)) / (366 * DAY) / 1.5);
    latest = inYear;
    return dateIn(text, year) ?? { column: columns[0], reason: `does not give a day of ${year} (see --year)` };
  };
  return { read };
}
