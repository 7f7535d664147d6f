// What the questions that forecast by magnitude have in common.
import { z } from "zod";
import { eventTime, field, record } from "../fields";
import { countResult } from "../standard-fields";

export const magnitudesInput = field(
  z.array(z.number()).max(20).optional(),
  "Also count the events of at least these magnitudes, and tabulate them for a day, a week, a month and a year.",
  { flag: "--magnitudes <list>", commas: true },
);

export const fixedParametersInput = field(
  z.boolean().optional(),
  "Use the model as it was fitted: leave out the uncertainty of its parameters, and do not adapt to a sequence in progress.",
);

const magnitudeForecasts = z.array(
  record("MagnitudeForecast", "The forecast of the listed events of at least some magnitude.", {
    atLeast: field(z.number(), "That magnitude."),
    count: field(countResult, "How many events."),
    probabilityOfAny: field(z.number(), "The chance of at least one."),
    observed: field(z.int().optional(), "How many really came, where the data reach that far."),
  }),
);

export const magnitudesResult = field(magnitudeForecasts.optional(), "With `magnitudes`, in ascending order.");

const mainShock = record("MainShock", "The event of the last year that is the largest for its age.", {
  time: field(eventTime, "When it came."),
  magnitude: field(z.number(), "Its magnitude."),
});

const window = record("MagnitudeWindow", "One window of a table by magnitude.", {
  name: field(z.enum(["day", "week", "month", "year"]), "`day`, `week`, `month` (30 days) or `year` (365 days)."),
  to: field(eventTime, "Where it ends."),
  magnitudes: field(magnitudeForecasts, "In ascending order."),
  probabilityOfLarger: field(
    z.number().nullable(),
    "The chance of an event larger than the main shock, if there is one.",
  ),
});

const table = record("MagnitudeTable", "The table that agencies publish after an earthquake.", {
  from: field(eventTime, "Where all its windows begin."),
  mainShock: field(mainShock.nullable(), "Null if the last year had no event."),
  windows: field(z.array(window), "The shortest first. `notes` say why any is missing."),
  samples: field(
    z.int().nullable(),
    "The simulated futures that the chances are shares of. Null if they are computed.",
  ),
  notes: field(z.array(z.string()), "What its reader should know."),
});

export const magnitudeTableResult = field(
  table.optional(),
  "With `magnitudes` and dates: of the one sequence, or with no model of all together.",
);

export type MagnitudeForecasts = z.output<typeof magnitudeForecasts>;
export type MagnitudeTableResult = z.output<typeof table>;
