import { Random } from "@aftershock/base";

/** A cell, from its row's date and number and a stream of random numbers that is its column's own. */
export type CellMaker = (date: Date, row: number, random: Random) => string | number;

const DAY = 86_400_000;
export const ROWS = 24;

/** Irregular whole seconds, some days apart, from 14 March 2023 on. */
export function eventDates(seed = 1): Date[] {
  const random = new Random(seed);
  let instant = Date.UTC(2023, 2, 13);
  return Array.from({ length: ROWS }, () => {
    instant += DAY + 1000 * random.integer(250_000);
    return new Date(instant);
  });
}

/** Delimited text with a column for each maker. With a list of makers it has no header. */
export function tableOf(
  columns: Record<string, CellMaker> | CellMaker[],
  delimiter = ",",
  dates = eventDates(),
): string {
  const makers = Object.entries(columns).map(([name, make]) => {
    const random = new Random(...Array.from(name, (letter) => letter.charCodeAt(0)));
    return (date: Date, row: number) => String(make(date, row, random));
  });
  const rows = dates.map((date, row) => makers.map((make) => make(date, row)));
  const line = (cells: string[]): string =>
    cells
      .map((cell) => (cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
      .join(delimiter);
  return `${(Array.isArray(columns) ? rows : [Object.keys(columns), ...rows]).map(line).join("\n")}\n`;
}

/** Writes the date by a pattern of YYYY, YY, MM, MON, DD, hh, mm and ss. */
export function written(pattern: string): CellMaker {
  return (date) => {
    const iso = date.toISOString();
    const parts: Record<string, string> = {
      YYYY: iso.slice(0, 4),
      YY: iso.slice(2, 4),
      MON: date.toUTCString().slice(8, 11),
      MM: iso.slice(5, 7),
      DD: iso.slice(8, 10),
      hh: iso.slice(11, 13),
      mm: iso.slice(14, 16),
      ss: iso.slice(17, 19),
    };
    return pattern.replace(/YYYY|YY|MON|MM|DD|hh|mm|ss/g, (part) => parts[part]);
  };
}

export const stamp = written("YYYY-MM-DD hh:mm:ss");
export const day = written("YYYY-MM-DD");
export const timeOfDay = written("hh:mm:ss");
export const unixSeconds: CellMaker = (date) => +date / 1000;

/** A part of the date as a number with no leading zero. */
export function part(pattern: string): CellMaker {
  return (...cell) => Number(written(pattern)(...cell));
}

/** Another moment, between two and twenty days after the event's or, with a `direction` of -1, before it. */
export function shifted(make: CellMaker, direction = 1): CellMaker {
  return (date, row, random) =>
    make(new Date(+date + direction * (2 * DAY + 1000 * random.integer(1_500_000))), row, random);
}

/** A moment in 2022 that has nothing to do with the event's. */
export function unrelated(make: CellMaker): CellMaker {
  return (_, row, random) => make(new Date(Date.UTC(2022, 0) + 1000 * random.integer(60_000_000)), row, random);
}

export function between(least: number, most: number, decimals = 3): CellMaker {
  return (_, __, random) => (least + (most - least) * random.uniform()).toFixed(decimals);
}

export function oneOf(...values: (string | number)[]): CellMaker {
  return (_, __, random) => values[random.integer(values.length)];
}

export function counter(first: number, prefix = ""): CellMaker {
  return (_, row) => `${prefix}${first + row}`;
}

/** Plain times that rise with the dates. */
export const elapsed: CellMaker = (date) => ((+date - Date.UTC(2023, 2, 13)) / DAY).toFixed(4);
