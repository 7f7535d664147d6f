import { InputError } from "@aftershock/base";
import { type Clock, type EventLog, streamTimes, type TimeSpan } from "@aftershock/events";
import { originOf } from "@aftershock/process";
import {
  type Calendar,
  CyclicCalendar,
  type Days,
  dayFactor,
  describeCycles,
  describeGuess,
  FLAT_CALENDAR,
  findPeriod,
  fitCalendar,
  holidaysOf,
  localDays,
  periodicDays,
  SLOTS,
  YEAR_DAYS,
} from "@aftershock/process/calendar";
import type { RateFactor } from "@aftershock/process/covariates";
import { z } from "zod";

const factor = z.number().positive();
const storedCalendar = z.object({
  /** For plain numbers with a cycle. */
  period: factor.optional(),
  firstDay: z.int(),
  shape: z
    .object({
      weekdays: z.array(factor).length(7),
      slots: z
        .array(factor)
        .length(7 * SLOTS)
        .optional(),
      monthDays: z.array(factor).length(31).optional(),
      yearDays: z.array(factor).length(YEAR_DAYS).optional(),
      specialDates: z.record(z.string(), factor).optional(),
      holidays: z.record(z.string(), factor).optional(),
    })
    .optional(),
});

/** A model's calendar, ready to use. */
export interface ModelCalendar {
  calendar: Calendar;
  cycles: string[];
}

/** Learns the calendar of all a log's sequences together, as JSON for `restoreCalendar`. */
export async function learnCalendar(
  log: EventLog,
  given: number,
  warn: (message: string) => void,
  factor?: RateFactor,
): Promise<unknown> {
  const { clock, sequences, unobserved = [] } = log;
  const used = sequences.filter(({ times }) => times.length > 0);
  // A period that was given is one that sequences of plain numbers share.
  const times = streamTimes({ ...log, sequences: used, clock: given > 0 ? { kind: "date", unit: "day" } : clock });
  if (!times) return { firstDay: 0 };
  const start = used.reduce((first, sequence) => Math.min(first, originOf(sequence)), Infinity);
  const end = used.reduce((last, { window }) => Math.max(last, window?.end ?? last), times[times.length - 1]);
  const stream = { times: factor?.undo(times) ?? times, start, end, unobserved };
  const period = clock.kind === "number" ? given || findPeriod(stream) : undefined;
  const days = daysOf(clock, period);
  if (!days) return { firstDay: 0 };
  const holidays = await holidaysOf(clock);
  const { shape } = fitCalendar(stream, { days, holidays });
  if (shape.holidays && holidays?.guessed) warn(describeGuess(holidays.region));
  return JSON.parse(JSON.stringify({ period, firstDay: Math.floor(days.positionAt(start)), shape }));
}

export async function restoreCalendar(facts: unknown, clock: Clock): Promise<ModelCalendar> {
  const parsed = storedCalendar.safeParse(facts);
  if (!parsed.success)
    throw new InputError("The model file is damaged: its calendar cannot be read. Fit the model again.");
  const { period, firstDay, shape } = parsed.data;
  const days = daysOf(clock, period);
  if (!days || !shape) return { calendar: FLAT_CALENDAR, cycles: [] };
  const holidays = shape.holidays && (await holidaysOf(clock));
  const calendar = new CyclicCalendar(days, firstDay, (day) => dayFactor(shape, holidays, day), shape.slots);
  return { calendar, cycles: describeCycles(shape, { days, holidays }) };
}

/** Covariates speed up the model's clock just as its calendar does. */
export function withFactor(model: ModelCalendar, factor: RateFactor | undefined): ModelCalendar {
  return factor ? { ...model, calendar: factor.onCalendar(model.calendar) } : model;
}

function daysOf(clock: Clock, period?: number): Days | undefined {
  if (clock.kind === "date") return localDays(clock);
  return period ? periodicDays(period) : undefined;
}

/** The calendar's exposure in (time, time + wait]. */
export function exposureOver({ calendar }: ModelCalendar, time: number, wait: number): number {
  return calendar === FLAT_CALENDAR ? wait : Math.max(0, calendar.exposureAt(time + wait) - calendar.exposureAt(time));
}

/** The same, less what went unobserved. */
export function observedExposure(model: ModelCalendar, unobserved: TimeSpan[], time: number, wait: number): number {
  let exposure = exposureOver(model, time, wait);
  for (const { start, end } of unobserved) {
    const from = Math.max(start, time);
    const length = Math.min(end, time + wait) - from;
    if (length > 0) exposure -= exposureOver(model, from, length);
  }
  return Math.max(0, exposure);
}
