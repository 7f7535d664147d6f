import { z } from "zod";
import { eventTime, field, record, timeInput } from "../fields";
import { defineQuestion, NO_MODEL, type ResultOf } from "../question";
import { clockResult, warningsResult } from "../standard-fields";

export const falseAlarmsInput = field(
  z.number().min(0.001).max(365).optional(),
  "How many alarms a year may be false, of all kinds together. More catches changes sooner. By default 1.",
  { flag: "--false-alarms-per-year <number>" },
);

const input = z.strictObject({
  from: field(
    timeInput.optional(),
    "Watch from this time, having learnt from what precedes it. By default, two weeks after the first event.",
  ),
  until: field(
    timeInput.optional(),
    'Watch until this time, or "now", so that a silence after the last event counts. By default, the end of the data.',
  ),
  falseAlarmsPerYear: falseAlarmsInput,
});

export const ALARM_FIELDS = {
  kind: "`surge`, `drop` or `mix`. A silence is a drop.",
  time: "When it fired, or would have.",
  since: "When the change seems to have begun.",
  mark: "For a change of mix, the mark whose share changed most. For a surge, the one that makes up most of it.",
  observed: "The events from `since` to `time`; for a change of mix, those of `mark`.",
  expected: "How many were expected.",
  until: "When it was over. There is none while it goes on.",
  settled: "Whether it ended by lasting so long that it became the new normal.",
};

const alarm = record("MonitoringAlarm", "An alarm that a monitor would have raised. Later events never change it.", {
  time: field(eventTime, ALARM_FIELDS.time),
  since: field(eventTime, ALARM_FIELDS.since),
  kind: field(z.enum(["surge", "drop", "mix"]), ALARM_FIELDS.kind),
  mark: field(z.string().optional(), ALARM_FIELDS.mark),
  observed: field(z.int(), ALARM_FIELDS.observed),
  expected: field(z.number(), ALARM_FIELDS.expected),
});

const ending = record("AlarmEnding", "What became of an alarm.", {
  until: field(eventTime.optional(), ALARM_FIELDS.until),
  settled: field(z.boolean(), ALARM_FIELDS.settled),
});

const period = record("WatchedPeriod", "The events of a period, beside what is usual for it.", {
  from: field(eventTime, "Its start."),
  to: field(eventTime, "Its end."),
  observed: field(z.int(), "How many events came."),
  expected: field(z.number(), "How many the calendar and the level before it gave."),
});

const result = record("Monitoring", "The alarms that a monitor would have raised over a span of the data.", {
  clock: clockResult,
  from: field(eventTime, "The start of the watch."),
  to: field(eventTime, "Its end."),
  falseAlarmsPerYear: field(z.number(), "The rate that the thresholds were set for."),
  alarms: field(z.array(alarm), "One for each episode, the oldest first."),
  endings: field(z.array(ending), "Follows `alarms`."),
  periods: field(z.array(period), "The span in up to 400 periods."),
  notes: field(z.array(z.string()), "What was allowed for."),
  warnings: warningsResult,
});

export const monitorQuestion = defineQuestion({
  name: "monitor",
  summary: "list the alarms that a monitor would have raised: surges, drops, silences and changes in the mix of marks",
  examples: [
    "monitor tickets.csv --from 2024-03-01 --timezone Europe/Berlin",
    "monitor --dataset ID --until now --false-alarms-per-year 4 --json",
  ],
  models: NO_MODEL,
  readsEvents: true,
  seeded: false,
  input,
  result,
});

export type MonitorResult = ResultOf<typeof monitorQuestion>;
export type MonitorAlarm = MonitorResult["alarms"][number];
