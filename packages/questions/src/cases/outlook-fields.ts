// The members that predictions, fits, backtests and the list of open cases have for sequences that end.
import { z } from "zod";
import { field, keyed, record } from "../fields";
import { countResult } from "../standard-fields";

const MOST_CLOSING_MARKS = 100;

export function closingMarksInput(when: string) {
  return field(
    z.array(z.string()).max(MOST_CLOSING_MARKS).optional(),
    `${when}: a mark that closes a case, so that one which stops at no such mark is open. By default they are found from the data.`,
    { flag: "--closing-mark <mark>" },
  );
}

export const lengthSpread = record("LengthSpread", "A length of time that is uncertain, in the clock's unit.", {
  mean: field(z.number(), "Over the simulated futures."),
  quantiles: field(
    keyed("LengthQuantile", "A quantile of a length of time.", z.number(), {
      key: "level",
      keyDescription: "The probability of no more than this.",
      keyIsNumber: true,
      value: "length",
      valueDescription: "In the clock's unit.",
    }),
    "At the levels that were asked for, in ascending order.",
  ),
});

const lastMark = record("LastMark", "A mark that a case's last event may have.", {
  mark: field(z.string(), "The mark."),
  probability: field(z.number(), "That the case ends on it."),
});

export const caseOutlook = z.object({
  probabilityOfEnd: field(
    z.number(),
    "The chance that the case has ended: no further event follows, given the silence so far.",
  ),
  remainingTime: field(lengthSpread, "From `from` to its last event. It is 0 if the case has ended."),
  remainingEvents: field(countResult, "How many events are left."),
  lastMarks: field(z.array(lastMark), "The marks that it may end on, the likeliest first."),
});

export const endsSummary = record("Ends", "What a fit with ends found of the training cases.", {
  closingMarks: field(z.array(z.string()), "The only marks after which a case ends. Empty if it can end after any."),
  endedCases: field(z.int(), "How many had ended when the data stop."),
  openCases: field(z.int(), "How many were still open, and count as censored."),
  remainingTimeFrom: field(
    z.enum(["model", "stages"]),
    "`model` if its own futures foretold remaining times clearly better on held-out cases, and otherwise `stages`.",
  ),
});
