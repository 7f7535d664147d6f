import { z } from "zod";
import { casesResult } from "../cases/schema";
import { changePointsResult } from "../changepoints/schema";
import { eventTime, field, lengthInput, record } from "../fields";
import { fitResult, modelOptionsInput } from "../fit/schema";
import { forecastQuestion } from "../forecast/schema";
import { markPrediction, prediction } from "../predict/schema";
import { defineQuestion, OPTIONAL_MODEL, type ResultOf } from "../question";
import { clockResult, eventTotals, warningsResult } from "../standard-fields";

const input = z.strictObject({
  model: field(z.string().optional(), "The model to fit. By default auto, with a budget of a minute.", {
    flag: "-m, --model <name>",
  }),
  options: modelOptionsInput,
  horizon: field(lengthInput.optional(), "How far to forecast. By default, a length that suits the data."),
});

const bin = record("EventBin", "The events of a stretch of time.", {
  start: field(eventTime, "Where it begins."),
  end: field(eventTime, "Where it ends."),
  events: field(z.int(), "How many."),
});

const data = record("AnalysedData", "The events of an analysis.", {
  ...eventTotals,
  counts: field(z.array(bin), "The events of all sequences, counted in equal bins."),
});

const metricDescription = z.strictObject({
  name: field(z.string(), "As in the metrics."),
  title: field(z.string(), "As tables show it."),
  unit: field(z.string(), "`time` and `space` stand for the data's own units."),
  better: field(z.enum(["higher", "lower"]), "Which way is better."),
});

const nextMark = record(
  "NextMark",
  "How likely one mark is to be next, and the wait given that it is.",
  markPrediction.omit({ expectedTime: true }).shape,
);

/** It holds waits. Its times are numbers on the clock, and are not for readers. */
const next = record("NextEvent", "The next event of one sequence. Waits count from its end.", {
  ...prediction.omit({ expectedTime: true, place: true }).partial().shape,
  ...prediction.pick({ sequence: true, medianWait: true, quantiles: true }).shape,
  lastEvent: field(z.number().nullable().optional(), "On the clock.", { jsonOnly: true }),
  from: field(z.number().optional(), "On the clock.", { jsonOnly: true }),
  marks: field(z.array(nextMark), "Every mark."),
});

const result = record("Analysis", "A model, its fit check, the change points and a forecast.", {
  clock: clockResult,
  data: field(data, "What was analysed."),
  fit: field(fitResult, "The model and its scores."),
  metrics: field(z.array(metricDescription), "The names and units of the metrics in `fit`.", { jsonOnly: true }),
  changes: field(changePointsResult.nullable(), "Null where the data are too short to search."),
  next: field(
    next.nullable(),
    "After the longest sequence, or the riskiest open case. Null where it could not be predicted.",
  ),
  forecast: field(forecastQuestion.result.nullable(), "Null where it could not be made."),
  cases: field(
    casesResult.optional(),
    "Where the sequences are cases that end: the open ones, and the desk's forecast.",
  ),
  warnings: warningsResult,
  out: field(z.string().optional(), "The report that the command wrote.", { jsonOnly: true }),
});

export const analysisQuestion = defineQuestion({
  name: "analysis",
  command: "analyze",
  summary: "fit a model, check it, find changes and forecast, all as one report",
  examples: [
    "analyze events.csv",
    'analyze events.csv --model hawkes --horizon "7 days" --out week.html',
    "analyze --run ID",
  ],
  models: OPTIONAL_MODEL,
  takesRunsOnly: true,
  readsEvents: true,
  seeded: true,
  input,
  result,
});

export type AnalysisResult = ResultOf<typeof analysisQuestion>;
