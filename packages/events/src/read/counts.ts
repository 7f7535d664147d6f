import { counted, InputError } from "@aftershock/base";
import type { Clock, EventLog } from "../event-log";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { isMissing, NumberColumn } from "../table/numbers";
import { cellText, type Findings, type Row } from "../table/table";
import { LocalCalendar } from "../time/calendar";
import { DAY, UNIT_MILLISECONDS } from "../time/clock";
import { NoEvents } from "./no-events";
import type { CellProblem } from "./row-event";
import { ONLY_SEQUENCE, type RowEvent } from "./row-event";
import type { Sample } from "./sample";

/** Enough different times to tell the length of a period. */
const TIMES_FOR_STEP = 1000;

function gapsBetween(times: number[]): number[] {
  const sorted = Float64Array.from(times).sort();
  return Array.from(sorted.subarray(1), (time, index) => time - sorted[index]).sort((left, right) => left - right);
}

/** The step between different times, if this share of the steps is about the same. Months count as the same. */
export function regularStep(times: number[], share: number): number | undefined {
  const gaps = gapsBetween(times);
  const middle = gaps[gaps.length >> 1];
  const slack =
    middle >= 28 * DAY && middle <= 366 * DAY
      ? 3.1 * DAY
      : middle >= DAY
        ? Math.min(middle / 20, DAY / 24)
        : middle / 1000;
  return gaps.filter((gap) => Math.abs(gap - middle) <= slack).length >= share * gaps.length ? middle : undefined;
}

/** Turns rows of counts into that many events, and keeps the periods with none as observed time. */
export class CountReader {
  private readonly values: number[];
  private readonly numbers: NumberColumn[];
  private readonly times = new Set<number>();
  private readonly spans = new Map<string, { first: number; last: number }>();
  private total = 0;
  private missing = 0;

  constructor(
    private readonly sample: Sample,
    private readonly columns: number[],
    { decimal }: ReadOptions,
    private readonly findings: Findings,
  ) {
    this.values = columns.map(() => 0);
    // A count has no decimals, so a sign before three digits sets thousands apart.
    this.numbers = columns.map((column) => {
      const hasPoints = sample
        .cells(column)
        .some((cell) => typeof cell === "string" && /^\d{1,3}\.(?!000$)\d{3}$/.test(cellText(cell)));
      const sign = sample.numberColumn(column, decimal).decimal;
      return new NumberColumn(sign ?? (hasPoints ? "comma" : "point"));
    });
  }

  /** Reads a row's counts, for `expand` to use. */
  read(row: Row): CellProblem | undefined {
    for (const [index, column] of this.columns.entries()) {
      const value = this.numbers[index].read(row[column]);
      const isCount = Number.isInteger(value) && value >= 0;
      if (!isCount && !isMissing(row[column])) return { column, reason: "is not a count of events (see --count)" };
      this.values[index] = value;
    }
    return undefined;
  }

  /** Gives each event of the row that was read last. */
  expand(event: RowEvent, accept: (event: RowEvent) => void): void {
    const { header, name } = this.sample.table;
    const { time, sequence = ONLY_SEQUENCE } = event;
    if (this.times.size < TIMES_FOR_STEP) this.times.add(time);
    const span = this.spans.get(sequence) ?? { first: time, last: time };
    if (this.spans.size <= LIMITS.sequences)
      this.spans.set(sequence, { first: Math.min(span.first, time), last: Math.max(span.last, time) });
    for (const [index, count] of this.values.entries()) {
      if (Number.isNaN(count)) this.missing++;
      else this.total += count;
      if (this.total > LIMITS.events) {
        throw new InputError(
          `The counts in ${name} come to more than ${counted(LIMITS.events, "event")}, which is the limit. Leave some rows out with --where, or pass --count none.`,
        );
      }
      if (this.columns.length > 1) event.mark = header[this.columns[index]];
      for (let copy = 0; copy < count; copy++) accept(event);
    }
  }

  finish(): void {
    const names = this.sample.names(this.columns);
    if (this.total === 0 && this.spans.size > 0)
      throw new NoEvents(`${this.sample.table.name} holds no events: every count in ${names} is 0.`);
    if (this.missing === 0) return;
    this.findings.warn(
      `${counted(this.missing, "missing count")} in ${names} gave no events. If nothing was recorded then, say so with --unobserved.`,
    );
  }

  /** The log with each sequence observed from the start of its first period to the end of its last. */
  withWindows(log: EventLog): EventLog {
    if (this.times.size < 2) return log;
    const step = periodLength(this.times, log.clock);
    const sequences = log.sequences.map((sequence) => {
      const span = this.spans.get(sequence.id);
      return span
        ? { ...sequence, window: { start: span.first, end: periodEnd(span.last, step, log.clock) } }
        : sequence;
    });
    return { ...log, sequences };
  }
}

/** The length of a period, from different times at which periods begin: in milliseconds for dates. */
export function periodLength(times: Iterable<number>, clock: Clock): number {
  return stepOf([...times].map((time) => time * unitOf(clock)));
}

/** The end of the period of length `step` that begins at `start`. Days and months follow the calendar. */
export function periodEnd(start: number, step: number, clock: Clock): number {
  const unit = unitOf(clock);
  if (clock.kind === "number") return start + step;
  if (step < 0.9 * DAY) return Math.round(start * unit + step) / unit;
  const calendar = new LocalCalendar(clock);
  const date = new Date(calendar.wallAt(start));
  const months = Math.round(step / (30.4375 * DAY));
  const isMonthly = step >= 27.9 * DAY && date.getUTCDate() === 1;
  return calendar.timeAt(
    isMonthly ? date.setUTCMonth(date.getUTCMonth() + months) : +date + Math.round(step / DAY) * DAY,
  );
}

function unitOf(clock: Clock): number {
  return clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : 1;
}

/** Where periods with no events are left out, the shortest step is the period. */
function stepOf(times: number[]): number {
  return regularStep(times, 0.75) ?? gapsBetween(times)[0];
}
