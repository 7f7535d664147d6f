import { counted } from "@aftershock/base";
import { findDecimal, parseNumber } from "../../table/numbers";
import { startsComment, type Table } from "../../table/table";
import { calendarDay, clockTime } from "../../time/date-text";
import { lineTable, type TextFile } from "../lines";

const COLUMNS = ["longitude", "latitude", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second"];
/** What the Collaboratory for the Study of Earthquake Predictability adds. */
const ERRORS = ["horizontal_error", "depth_error", "magnitude_error"];
const FEWEST_COLUMNS = 9;
const MOST_COLUMNS = 20;
/** With this many decimals, a year gives the time to a fraction of a millisecond. */
const PRECISE_YEAR = /[.,]\d{11,}$/;

/** ZMAP's catalogues have no header, so they are told by the range of each of their columns. */
export function openZmap(file: TextFile): Table | undefined {
  const head = file.head
    .filter((line) => !startsComment([line]))
    .slice(0, 200)
    .map(cellsOf);
  const decimal = file.options.decimal ?? findDecimal(head.flat()) ?? "point";
  const numbersOf = (cells: string[]): number[] => cells.map((cell) => parseNumber(cell, decimal));
  const isTitle = (cells: string[]): boolean => 2 * numbersOf(cells).filter(Number.isFinite).length < cells.length;
  const titles = Math.max(
    0,
    head.findIndex((cells) => !isTitle(cells)),
  );
  const rows = head.slice(titles);
  const fitting = rows.filter((cells) => cells.length >= FEWEST_COLUMNS && looksLikeZmap(numbersOf(cells)));
  const width = fitting[0]?.length ?? 0;
  // Under a header, the columns are what it says they are.
  const hasHeader = head.slice(0, titles).some(({ length }) => length >= width - 1);
  if (fitting.length === 0 || fitting.length < 0.8 * rows.length || width > MOST_COLUMNS || hasHeader) return undefined;
  const hasFractions = fitting.some((cells) => numbersOf(cells)[2] % 1 > 0);
  const names = Array.from({ length: width }, (_, column) => [...COLUMNS, ...ERRORS][column] ?? `column ${column + 1}`);
  const defaults = { time: "time", mark: "none", eventId: "none", decimal };
  if (titles > 0) file.findings.warn(`Passed over ${counted(titles, "line")} of text above the table.`);
  return lineTable(file, { format: "ZMAP", header: [...names, "time"], defaults }, (emit) => {
    let count = 0;
    return {
      line(line, number) {
        if (startsComment([line]) || count++ < titles) return;
        const cells = cellsOf(line);
        const time = timeOf(numbersOf(cells), hasFractions, PRECISE_YEAR.test(cells[2]));
        if (cells.length !== width) emit(`the row has ${counted(cells.length, "cell")}, not ${width}`, number);
        else if (Number.isNaN(time)) emit("its year, month, day, hour and minute give no time", number);
        else emit([...cells, isoText(time)], number);
      },
    };
  });
}

/** Tabs are the rule, but spaces, semicolons and commas occur. */
function cellsOf(line: string): string[] {
  const plain = line.replaceAll('"', "").trimEnd();
  const splits = ["\t", ";", /\s+/, ","].map((delimiter) =>
    (delimiter === "\t" ? plain : plain.trimStart()).split(delimiter, MOST_COLUMNS + 1),
  );
  const cells = splits.find(({ length }) => length >= FEWEST_COLUMNS) ?? splits[0];
  return cells.map((cell) => cell.trim().replace(/,$/, ""));
}

function looksLikeZmap([longitude, latitude, year, month, day, magnitude, , hour, minute, second]: number[]): boolean {
  const isWhole = (value: number, least: number, most: number): boolean =>
    Number.isInteger(value) && value >= least && value <= most;
  return (
    Math.abs(longitude) <= 360 &&
    Math.abs(latitude) <= 90 &&
    !(Math.abs(magnitude) > 10 || second >= 61) &&
    year >= 1000 &&
    year < 2200 &&
    isWhole(month, 1, 12) &&
    isWhole(day, 1, 31) &&
    isWhole(hour, 0, 24) &&
    isWhole(minute, 0, 60)
  );
}

/**
 * Milliseconds since 1970. The decimal year is usually rounded to hours or days, so the other columns come first, and
 * it only adds what they leave out: the seconds, or their fraction.
 */
function timeOf(values: number[], hasFractions: boolean, isPrecise: boolean): number {
  const [, , decimalYear, month, day, , , hour, minute, second = Number.NaN] = values;
  // Late in December, rounding carries a decimal year into the next.
  const isCarried = hasFractions && month === 12 && decimalYear % 1 < 0.01;
  const year = Math.floor(decimalYear) - Number(isCarried);
  if (![month, day, hour, minute].every(Number.isInteger) || year < 0 || year > 9999) return Number.NaN;
  if (second < 0 || second >= 61) return Number.NaN;
  const carriedMinute = minute === 60 ? clockTime(hour, 59, 0) + 60_000 : clockTime(hour, minute, 0);
  const time = calendarDay(year, month, day) + carriedMinute + 1000 * (second || 0);
  const start = calendarDay(year, 1, 1);
  const precise = Math.round(start + (decimalYear - year) * (calendarDay(year + 1, 1, 1) - start));
  const leftOut = Number.isNaN(second) ? 60_000 : Number.isInteger(second) ? 1000 : 0;
  return isPrecise && precise >= time && precise < time + leftOut ? precise : time;
}

/** To the microsecond, and with no zone, since the format names none. */
function isoText(milliseconds: number): string {
  const second = Math.floor(milliseconds / 1000);
  const microseconds = Math.min(999_999, Math.round((milliseconds - 1000 * second) * 1000));
  const fraction = microseconds > 0 ? `.${String(microseconds).padStart(6, "0")}` : "";
  return new Date(1000 * second).toISOString().slice(0, 19) + fraction;
}
