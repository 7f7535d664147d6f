import { z } from "zod";
import { eventTime, field, lengthInput, record, timeInput } from "../fields";
import { defineQuestion, OPTIONAL_MODEL, type ResultOf } from "../question";
import {
  calendarPeriod,
  clockResult,
  countResult,
  levelsInput,
  timeUnitResult,
  warningsResult,
} from "../standard-fields";
import { caseOutlook, closingMarksInput, lengthSpread } from "./outlook-fields";

/** With no model, a server answers for up to this many events within the request. */
const MOST_EVENTS_AT_ONCE = 50_000;

const input = z.strictObject({
  due: field(
    lengthInput.optional(),
    'A case is late if it lasts longer than this, as in "5d". By default, the time within which nine in ten end.',
  ),
  horizon: field(
    lengthInput.optional(),
    "How far ahead to forecast the desk. By default two weeks, or less for short cases.",
  ),
  by: field(calendarPeriod.optional(), "The periods of that forecast. By default days, or what suits the horizon.", {
    flag: "--by <period>",
  }),
  at: field(
    timeInput.optional(),
    'Stand at this time, or "now": later events are ignored. By default, the end of the data.',
  ),
  closingMarks: closingMarksInput("With no model"),
  limit: field(z.int().min(0).optional(), "How many open cases to list, the riskiest first. By default 200."),
  levels: levelsInput,
  samples: field(z.int().min(1).optional(), "Paths of the desk's forecast. By default 500."),
});

const openCase = record("OpenCase", "A case that is more likely open than not.", {
  sequence: field(z.string(), "Its id."),
  opened: field(eventTime, "The time of its first event."),
  lastEvent: field(eventTime, "The time of its latest."),
  lastMark: field(z.string(), "The mark of its latest."),
  from: field(eventTime, "Until when it is known to have been silent."),
  dueBy: field(eventTime, "`opened` plus `due`."),
  isOverdue: field(z.boolean(), "Whether that has passed."),
  probabilityOfLate: field(z.number(), "The chance that its last event comes after `dueBy`."),
  ...caseOutlook.shape,
});

const deskCount = record("DeskCount", "A number of cases that is still to come.", {
  ...countResult.shape,
  observed: field(z.int().optional(), "What it turned out to be, where the data reach that far."),
});

const span = { from: field(eventTime, "Where it begins."), to: field(eventTime, "Where it ends.") };

function measures<Count extends z.ZodType>(count: Count) {
  return {
    arrivals: field(count, "The cases that begin in it."),
    closures: field(count, "The cases that end in it, new ones included."),
    backlog: field(count, "The cases that are open at its end."),
  };
}

const deskPeriod = record("DeskPeriod", "The desk over one period.", { ...span, ...measures(deskCount) });

const desk = record("DeskForecast", "The desk over the horizon, from the open cases and new ones.", {
  ...deskPeriod.shape,
  periods: field(z.array(deskPeriod), "The first and last may be partial."),
  history: field(
    z.array(record("PastDeskPeriod", "The desk over a period before the forecast.", { ...span, ...measures(z.int()) })),
    "The latest periods, the oldest first.",
  ),
});

export const casesResult = record("Cases", "The open cases by their risk of running late, and the desk's forecast.", {
  model: field(z.string().nullable().optional(), "The name of the model, if one was given."),
  clock: clockResult,
  timeUnit: timeUnitResult,
  at: field(eventTime, "The time at which it stands."),
  closingMarks: field(z.array(z.string()), "The only marks after which a case ends. Empty if it can end after any."),
  begun: field(z.int(), "How many cases had begun."),
  open: field(z.int(), "How many of them are more likely open than not."),
  overdue: field(z.int(), "How many of those are past their time already."),
  expectedLate: field(z.number(), "How many of the open cases are expected to end late, the overdue included."),
  due: field(z.number(), "The time that a case is allowed, in the clock's unit."),
  horizon: field(z.number(), "Of the desk's forecast, in the clock's unit."),
  duration: field(lengthSpread, "How long a case that begins now will take."),
  cases: field(z.array(openCase), "The open cases, the riskiest first."),
  desk: field(desk.nullable(), "Null where the cases share no clock, or their history is too short."),
  notes: field(z.array(z.string()), "What it found in the data, and what it assumes."),
  warnings: warningsResult,
});

export const casesQuestion = defineQuestion({
  name: "cases",
  summary: "list the open cases by their risk of running late, and forecast arrivals, closures and the backlog",
  examples: [
    "cases tickets.csv --due 5d --horizon 14d",
    "cases model.safetensors tickets.csv --at now --json",
    "cases --dataset ID --closing-mark Closed --closing-mark Cancelled --out open.csv",
  ],
  models: OPTIONAL_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result: casesResult,
  isAnsweredAtOnce: ({ models, events }) => models === 0 && events <= MOST_EVENTS_AT_ONCE,
});

export type CasesResult = ResultOf<typeof casesQuestion>;
export type Desk = z.output<typeof desk>;
