import { InputError } from "@aftershock/base";
import type { ReadOptions } from "../../read-options";
import { requireColumn, requireColumns } from "../../table/column-names";
import type { Findings } from "../../table/table";
import type { Sample } from "../sample";
import { findClock, findDays, holdsClockTimes, holdsDays } from "./clock-partner";
import { holdsPart, subjectOfPart } from "./date-parts";
import { findDatesWithoutYear } from "./dates-without-year";
import { holdsGaps } from "./readings";
import { type TimeColumns, timeOptions } from "./time-columns";
import { subjectOf } from "./time-names";

/** The columns that --time, --date and --gap name, with the partner that they may leave to be found. */
export function givenTime(sample: Sample, options: ReadOptions, findings: Findings): TimeColumns | undefined {
  const { table } = sample;
  const named = (role: "date" | "time"): number[] => {
    const wanted = options[role];
    return wanted === undefined || (role === "date" && wanted === "none")
      ? []
      : requireColumns(table, wanted, `--${role}`);
  };
  const date = named("date");
  const columns = [...new Set([...date, ...named("time")])];
  if (options.gap !== undefined && options.gap !== "none") {
    if (columns.length > 0) throw new InputError("Give either --gap or --time and --date, not both.");
    return { main: [requireColumn(table, options.gap, "--gap")], clock: [], isGap: true };
  }
  if (columns.length === 0) return undefined;
  const yearless = options.year === undefined ? undefined : findDatesWithoutYear(sample);
  if (yearless?.every((column, index) => column === columns[index])) {
    return { main: yearless, clock: columns.slice(yearless.length), year: options.year };
  }
  const main = columns.slice(0, dateLength(sample, columns));
  const clock = columns.slice(main.length);
  if (clock.length > 3) {
    throw new InputError("--time names too many columns. The most are year+month+day+hour+minute+second.");
  }
  if (clock.length > 0 || options.date === "none" || options.timeFormat === "number") {
    return { main, clock };
  }
  const [first] = main;
  if (main.length > 1 || holdsDays(sample, first)) {
    const partner = findClock(sample, main, main.length > 1 ? [] : subjectOf(table.header[first]));
    if (partner.clock.length === 0 || options.time === undefined) return { main, clock: partner.clock };
    // Someone who names "Date" as the time, and not "Time" beside it, wants the days alone.
    if (partner.sharesSubject) {
      findings.warn(
        `Took the time of day for ${sample.names(main)} from ${sample.names(partner.clock)}. Pass --date none to read the dates alone.`,
      );
      return { main, clock: partner.clock };
    }
    findings.offer(
      `Time of day from ${sample.names(partner.clock)}`,
      timeOptions(sample, { main, clock: partner.clock }),
    );
    return { main, clock };
  }
  if (options.gap === undefined && holdsGaps(sample, first)) {
    findings.warn(
      `${sample.names(main)} was read as times, but is named as the gaps between events. To add them up, pass --gap in place of --time.`,
    );
  }
  const days = holdsClockTimes(sample, first) ? findDays(sample, first) : undefined;
  return days === undefined ? { main, clock } : { main: [days], clock: main };
}

/** How many of the columns make the date: one that holds it whole, or a year and the one or two after it. */
function dateLength(sample: Sample, columns: number[]): number {
  if (columns.length === 1 || sample.kind(columns[0]) !== "number" || !holdsPart(sample, columns[0], "year")) return 1;
  const second = sample.table.header[columns[1]];
  const isCounted = (["dayOfYear", "week"] as const).some((part) => subjectOfPart(second, part) !== undefined);
  return isCounted ? 2 : Math.min(3, columns.length);
}
