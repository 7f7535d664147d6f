// The members that several questions have, so that each has one flag and one meaning.

import type { Clock } from "@aftershock/events";
import { z } from "zod";
import { covariatesAheadInput } from "./covariates/schema";
import { choice, eventTime, field, keyed, lengthInput, record, timeInput } from "./fields";

const MOST_SEQUENCES = 10_000;

export const horizonInput = field(
  lengthInput,
  'How far ahead to look, in the data\'s unit of time. As text it may name a unit, as in "36h".',
);

export const calendarPeriod = choice("CalendarPeriod", "A period of the data's local calendar.", {
  hour: "An hour.",
  day: "From midnight to midnight.",
  week: "From Monday to Monday.",
  month: "A calendar month.",
});

export const levelsInput = field(
  z.array(z.number()).optional(),
  "The levels of the quantiles, each between 0 and 1. By default 0.05, 0.25, 0.5, 0.75 and 0.95.",
  { flag: "--quantiles <levels>", commas: true },
);

/** Which histories to go on from, and from when. */
export const historyInputs = {
  sequences: field(z.array(z.string()).max(MOST_SEQUENCES).optional(), "Only these sequences. By default, all.", {
    flag: "--sequence-id <id>",
  }),
  at: field(
    timeInput.optional(),
    'Stand at this time, or "now": later events are ignored, and the quiet until then counts.',
  ),
  elapsed: field(lengthInput.optional(), "Suppose that nothing has happened for this long since the last event."),
  covariatesAhead: covariatesAheadInput("By default they are read, but not for a record at past origins."),
};

export const maxEventsInput = field(
  z.int().min(1).optional(),
  "The cap on the events of one path, at which an explosive process is stopped.",
);

export const rareThresholdInput = field(
  z.number().optional(),
  "Marks with a smaller share of the training events count as rare. By default 0.05.",
  { flag: "--rare-threshold <share>" },
);

export const waitCutInput = field(
  z.number().optional(),
  "Expected waits average only the quantiles below this level. The IFNMTPP paper uses 0.9. By default 1.",
  { flag: "--wait-cut <level>" },
);

export const clockResult = field(z.custom<Clock>().meta({ typeName: "Clock" }), "What its times mean.");

export const timeUnitResult = field(
  z.string().nullable().optional(),
  "For dates, the unit that lengths and rates are in, such as `day`.",
);

export const warningsResult = field(z.array(z.string()), "What its reader should know.");

export const countResult = record("ForecastCount", "A number of events that is still to come.", {
  mean: field(z.number(), "Over the sample paths."),
  quantiles: field(
    keyed("CountQuantile", "A quantile of a count.", z.number(), {
      key: "level",
      keyDescription: "The probability of no more than this many.",
      keyIsNumber: true,
      value: "count",
      valueDescription: "The number of events.",
    }),
    "At the levels that were asked for, in ascending order.",
  ),
});

const markTotal = record("MarkTotal", "The events of one mark.", {
  name: field(z.string(), "The mark."),
  count: field(z.int(), "How many."),
});

/** The members that `describeLog` gives. */
export const eventTotals = {
  events: field(z.int(), "How many events."),
  sequences: field(z.int(), "In how many sequences."),
  marks: field(z.array(markTotal), "By mark."),
  start: field(eventTime.nullable(), "The time of the first."),
  end: field(eventTime.nullable(), "The time of the last."),
  ties: field(z.int(), "How many have the time of the event before them."),
};

export function timeUnitOf(clock: Clock): string | null {
  return clock.kind === "date" ? clock.unit : null;
}
