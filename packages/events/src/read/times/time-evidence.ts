// What the first rows say about the columns that might be the time, alone and beside each other.

import { DATE_ORDERS, type TimeFormat } from "../../read-options";
import { dateText } from "../../table/cell-kinds";
import { parseAnyNumber } from "../../table/numbers";
import { Findings, type Row } from "../../table/table";
import { DAY, UNIT_MILLISECONDS } from "../../time/clock";
import { parseDate, parseTimeOfDay } from "../../time/date-text";
import { fromExcelSerial, fromUnix, isUnixFormat } from "../../time/numeric-dates";
import type { WallTime } from "../../time/wall-time";
import { Zones } from "../../time/zones";
import type { CellProblem } from "../row-event";
import type { Sample } from "../sample";
import { ClockReader } from "./clock-reader";
import { DatePartsReader } from "./date-parts";
import type { TimeColumns } from "./time-columns";
import { paddedDigits } from "./time-format";

const COMPARED_ROWS = 400;
const { hour, minute, second } = UNIT_MILLISECONDS;

/** The times of the first rows, NaN where there is none: in milliseconds for dates, and otherwise as they stand. */
export function firstTimes(sample: Sample, columns: TimeColumns, format: TimeFormat, count = COMPARED_ROWS): number[] {
  const rows = sample.rows.slice(0, count);
  const zones = new Zones();
  const instant = (time: WallTime | CellProblem | undefined): number =>
    time && "wall" in time ? zones.instant(time) : Number.NaN;
  const [column] = columns.main;
  const each = (read: (row: Row) => number): number[] => rows.map(read);
  let times: number[];
  if (columns.main.length > 1) {
    const parts = new DatePartsReader(sample, columns.main);
    times = each((row) => instant(parts.read(row)));
  } else if (sample.kind(column) === "clock") times = each((row) => instant(parseTimeOfDay(dateText(row[column]))));
  else if (format === "number") times = each((row) => parseAnyNumber(row[column]));
  else if (format === "excel") times = each((row) => fromExcelSerial(parseAnyNumber(row[column])));
  else if (isUnixFormat(format)) times = each((row) => fromUnix(parseAnyNumber(row[column]), format));
  else {
    const readings = DATE_ORDERS.slice(0, 2).map((order) =>
      each((row) => instant(parseDate(paddedDigits(dateText(row[column])), order))),
    );
    const misfit = (values: number[]): number => values.filter(Number.isNaN).length + shareOutOfOrder(values);
    [times] = readings.sort((left, right) => misfit(left) - misfit(right));
  }
  if (columns.clock.length === 0) return times;
  const clock = new ClockReader(sample, columns, new Findings());
  return times.map((time, row) => time + instant(clock.read(rows[row])));
}

function stepsOf(times: number[]): number[] {
  const known = times.filter((time) => !Number.isNaN(time));
  return known.slice(1).map((time, index) => time - known[index]);
}

/** The share of steps that go against the way in which most go: 0 for sorted times, and near a half for shuffled ones. */
export function shareOutOfOrder(times: number[]): number {
  const steps = stepsOf(times);
  const up = steps.filter((step) => step > 0).length;
  const down = steps.filter((step) => step < 0).length;
  return Math.min(up, down) / Math.max(1, up + down);
}

/** Whether whole numbers mostly go up by one, as row numbers and ids do. */
export function countsUp(values: number[]): boolean {
  const steps = stepsOf(values);
  const up = steps.filter((step) => step > 0).length;
  const down = steps.filter((step) => step < 0).length;
  return values.every(Number.isInteger) && steps.filter((step) => step === 1).length >= 0.9 * up && down <= up;
}

/** Mostly moving one way, mostly by steps that are not zero, and not a count of rows. */
export function runsLikeTime(values: number[]): boolean {
  const steps = stepsOf(values);
  return (
    !countsUp(values) &&
    2 * steps.filter((step) => step !== 0).length > steps.length &&
    shareOutOfOrder(values) <= 0.25 &&
    2 * new Set(values).size > values.length
  );
}

/** Shuffled times are spread evenly or in bursts. Gaps crowd at the low end of their range, as waits do. */
export function looksLikeGaps(sample: Sample, column: number): boolean {
  const values = sample.numbers(column);
  if (values.length < 10 || shareOutOfOrder(values) < 0.35) return false;
  if (/elapsed|duration/i.test(sample.table.header[column])) return true;
  const sorted = values.toSorted((left, right) => left - right);
  return sorted[0] >= 0 && sorted[sorted.length >> 1] < 0.3 * sorted[Math.floor(0.98 * sorted.length)];
}

export function varies(times: number[]): boolean {
  return times.length < 4 || stepsOf(times).some((step) => step !== 0);
}

/** The largest of a day, an hour, a minute, a second and a millisecond that all the dates are whole numbers of. */
export function precisionOf(times: number[]): number {
  return [DAY, hour, minute, second].find((step) => times.every((time) => !(time % step))) ?? 1;
}

function differences(left: number[], right: number[]): number[] {
  return left.map((time, row) => right[row] - time).filter((difference) => !Number.isNaN(difference));
}

function shareOf(values: number[], holds: (value: number) => boolean): number {
  return values.filter(holds).length / Math.max(1, values.length);
}

/** Whether two columns of dates tell of the same moments, one perhaps more finely. */
export function agree(left: number[], right: number[]): boolean {
  const [coarse, fine] = precisionOf(left) >= precisionOf(right) ? [left, right] : [right, left];
  const step = precisionOf(coarse);
  const gaps = differences(coarse, fine);
  const within = shareOf(gaps, (gap) => gap > -Math.min(step, second) && gap < step);
  if (within >= 0.95) return true;
  // A local date differs from that of its instant in UTC for a part of each day.
  const isNear = (gap: number): boolean => gap > -14 * hour && gap < DAY + 12 * hour;
  return step === DAY && precisionOf(fine) < DAY && within >= 0.5 && shareOf(gaps, isNear) === 1;
}

/** Whether the first time is, row by row, hardly ever later than the second. */
export function precedes(left: number[], right: number[]): boolean {
  const slack = precisionOf(right) === DAY && precisionOf(left) < DAY ? DAY : 0;
  return shareOf(differences(left, right), (gap) => gap >= -slack) >= 0.95;
}

/** Whether the second time follows the first by some days or weeks, as the entry of a record follows what it records. */
export function followsSoon(left: number[], right: number[]): boolean {
  return shareOf(differences(left, right), (gap) => gap >= 0 && gap < 120 * DAY) >= 0.9;
}

/** Whether numbers are the dates in another unit and from another origin. */
export function areRescaled(numbers: number[], dates: number[]): boolean {
  const pairs = dates
    .map((date, row) => ({ date, value: numbers[row] }))
    .filter(({ date, value }) => !Number.isNaN(date + value));
  pairs.sort((left, right) => left.date - right.date);
  const first = pairs[0];
  const last = pairs[pairs.length - 1];
  if (!first || last.value <= first.value) return pairs.length === 1;
  const scale = (last.date - first.date) / (last.value - first.value);
  const slack = 2 * precisionOf(dates) + (last.date - first.date) / 1000;
  return pairs.every(({ date, value }) => Math.abs(first.date + scale * (value - first.value) - date) <= slack);
}

/** Whether numbers rise and fall with dates from row to row, as the same times on another scale do. */
export function moveTogether(numbers: number[], dates: number[]): boolean {
  const products = numbers.slice(1).map((value, row) => (value - numbers[row]) * (dates[row + 1] - dates[row]));
  const moves = products.filter((product) => Math.abs(product) > 0);
  return moves.length >= Math.min(5, numbers.length - 1) && shareOf(moves, (product) => product > 0) >= 0.95;
}
