import { counted } from "@aftershock/base";
import type { Table } from "../../table/table";
import { calendarDay, clockTime } from "../../time/date-text";
import { lineTable, type TextFile } from "../lines";

const COLUMNS = ["longitude", "latitude", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second"];
/** What the Collaboratory for the Study of Earthquake Predictability adds. */
const ERRORS = ["horizontal_error", "depth_error", "magnitude_error"];
const FEWEST_COLUMNS = 9;
const MOST_COLUMNS = 20;
const COMMENT = /^\s*[#%]/;
/** With this many decimals, a year gives the time to a fraction of a millisecond. */
const PRECISE_YEAR = /^\d+\.\d{11,}$/;

/** ZMAP's catalogues have no header, so they are told by the range of each of their columns. */
export function openZmap(file: TextFile): Table | undefined {
  const rows = file.head
    .filter((line) => !COMMENT.test(line))
    .slice(0, 200)
    .map(cellsOf);
  const width = rows[0]?.length ?? 0;
  if (width < FEWEST_COLUMNS || width > MOST_COLUMNS || !looksLikeZmap(rows[0])) return undefined;
  if (rows.filter((row) => row.length === width && looksLikeZmap(row)).length < 0.8 * rows.length) return undefined;
  const hasFractions = rows.some(([, , year]) => Number(year) % 1 > 0);
  const names = Array.from({ length: width }, (_, column) => [...COLUMNS, ...ERRORS][column] ?? `column ${column + 1}`);
  const defaults = { time: "time", mark: "none", eventId: "none" };
  return lineTable(file, { format: "ZMAP", header: [...names, "time"], defaults }, (emit) => ({
    line(line, number) {
      if (COMMENT.test(line)) return;
      const cells = cellsOf(line);
      const time = timeOf(cells, hasFractions);
      if (cells.length !== width) emit(`the row has ${counted(cells.length, "cell")}, not ${width}`, number);
      else if (Number.isNaN(time)) emit("its year, month, day, hour and minute give no time", number);
      else emit([...cells, isoText(time)], number);
    },
  }));
}

function cellsOf(line: string): string[] {
  return line.trim().split(/\s*,\s*|\s+/, MOST_COLUMNS + 1);
}

function looksLikeZmap(cells: string[]): boolean {
  const [longitude, latitude, year, month, day, magnitude, , hour, minute, second] = cells.map(Number);
  const isWhole = (value: number, least: number, most: number): boolean =>
    Number.isInteger(value) && value >= least && value <= most;
  return (
    cells.every((cell) => /^nan$/i.test(cell) || !Number.isNaN(Number(cell))) &&
    !(Math.abs(longitude) > 360 || Math.abs(latitude) > 90 || Math.abs(magnitude) > 10 || second >= 61) &&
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
function timeOf(cells: string[], hasFractions: boolean): number {
  const [, , decimalYear, month, day, , , hour, minute, second = Number.NaN] = cells.map(Number);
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
  return PRECISE_YEAR.test(cells[2]) && precise >= time && precise < time + leftOut ? precise : time;
}

/** To the microsecond, and with no zone, since the format names none. */
function isoText(milliseconds: number): string {
  const second = Math.floor(milliseconds / 1000);
  const microseconds = Math.min(999_999, Math.round((milliseconds - 1000 * second) * 1000));
  const fraction = microseconds > 0 ? `.${String(microseconds).padStart(6, "0")}` : "";
  return new Date(1000 * second).toISOString().slice(0, 19) + fraction;
}
