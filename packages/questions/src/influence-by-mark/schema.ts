import { z } from "zod";
import { field, record } from "../fields";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import { warningsResult } from "../standard-fields";

const input = z.strictObject({
  limit: field(z.int().min(1).optional(), "Explain only about this many events, in a fixed random sample."),
});

const markInfluence = record("MarkInfluence", "The lifetime influence of the events of one mark, in expected events.", {
  mark: field(z.string(), "The mark."),
  events: field(z.int(), "How many of its events were explained."),
  mean: field(z.number(), "Their mean lifetime influence."),
  quantiles: field(z.array(z.number()), "At the levels 0.05, 0.25, 0.5, 0.75 and 0.95."),
  meanNetInfluenceByMark: field(z.array(z.number()), "Their mean net influence on each of the model's marks."),
});

const result = record(
  "InfluenceByMark",
  "Lifetime influence over all the data, or over a fixed random sample of them.",
  {
    marks: field(z.array(markInfluence), "The marks that have events."),
    events: field(z.int(), "How many events were explained."),
    totalEvents: field(z.int(), "How many the data hold."),
    warnings: warningsResult,
  },
);

export const influenceByMarkQuestion = defineQuestion({
  name: "influenceByMark",
  summary: "sum up lifetime influence by mark over all the data",
  command: "explain",
  commandFlag: "--by-mark",
  examples: [],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: false,
  input,
  result,
  isAnsweredAtOnce: () => true,
});

export type InfluenceByMarkResult = ResultOf<typeof influenceByMarkQuestion>;
