import { z } from "zod";
import { closingMarksInput } from "../cases/outlook-fields";
import { covariatesAheadInput } from "../covariates/schema";
import { csepSummary, leastMagnitudeInput } from "../csep/schema";
import { choice, eventTime, field, record, timeInput } from "../fields";
import { defineQuestion, NO_MODEL, type ResultOf } from "../question";
import {
  clockResult,
  countResult,
  horizonInput,
  levelsInput,
  timeUnitResult,
  warningsResult,
} from "../standard-fields";

const measure = choice("DeskMeasure", "What is counted of cases that end.", {
  arrivals: "The cases that begin.",
  closures: "The cases that end.",
  backlog: "The cases that are open at the end of the horizon.",
});

const input = z.strictObject({
  horizon: horizonInput,
  at: field(
    z.array(timeInput).optional(),
    "An origin to forecast from. By default, origins over the later half of the data.",
  ),
  origins: field(z.int().min(1).optional(), "How many origins to choose, where none are given. By default up to 20."),
  models: field(z.array(z.string()).optional(), "Also score this model, fitted to what precedes the origins.", {
    flag: "-m, --model <name>",
  }),
  measure: field(measure.optional(), "For cases that end: test the desk's forecast of this, and not that of events.", {
    flag: "--measure <name>",
  }),
  closingMarks: closingMarksInput("With a measure"),
  covariatesAhead: covariatesAheadInput("By default unknown."),
  levels: levelsInput,
  samples: field(z.int().min(1).optional(), "Paths for each forecast."),
  cellSize: field(
    z.number().optional(),
    "The side of the cells of CSEP's spatial test. By default about 40 span the data.",
    { flag: "--cell-size <size>" },
  ),
  leastMagnitude: leastMagnitudeInput,
});

export const pastForecasts = z.array(
  record("PastForecast", "A forecast from an earlier origin, made from what had come by then.", {
    at: field(eventTime, "The origin."),
    observed: field(z.int(), "How many events came within the horizon."),
    count: field(countResult, "How many were forecast."),
  }),
);

export const methodScores = z.array(
  record("BacktestScore", "How one method did over the origins.", {
    method: field(z.string(), "Its name."),
    kind: field(z.enum(["forecaster", "model", "baseline"]), "`forecaster`, `model` or `baseline`."),
    pinballLoss: field(z.number(), "In events: the mean over the levels 0.05, 0.10, … 0.95. Lower is better."),
    coverage: field(z.number(), "The share of origins at which its 90% interval held what came."),
    bias: field(z.number(), "In events: how much more it expected than came, on average."),
    skill: field(z.number(), "1 − its loss ÷ that of the best baseline. Below 0, that baseline was better."),
  }),
);

const pastTests = record("PastCsepTests", "CSEP's tests of the forecast from one earlier origin.", {
  at: field(eventTime, "The origin."),
  ...csepSummary.shape,
});

const result = record("Backtest", "Forecasts from earlier origins, against what came and beside simple baselines.", {
  clock: clockResult,
  timeUnit: timeUnitResult,
  horizon: field(z.number(), "In the clock's unit."),
  measure: field(measure.optional(), "What was counted, if not events."),
  method: field(z.string(), "The name of the forecaster that needs no model."),
  forecasts: field(pastForecasts, "That forecaster's, the oldest first. They count all sequences together."),
  models: field(
    z.array(
      record("ModelBacktest", "One model's forecasts in a backtest.", {
        method: field(z.string(), "The model's name."),
        forecasts: field(pastForecasts, "The oldest first."),
        csep: field(z.array(pastTests).optional(), "For a model that draws places and magnitudes, on one sequence."),
      }),
    ),
    "For each model that was asked for.",
  ),
  scores: field(methodScores, "The forecaster's, the models' and then the baselines'."),
  bestBaseline: field(z.string(), "The baseline with the least loss."),
  notes: field(z.array(z.string()), "How it was done."),
  warnings: warningsResult,
});

export const backtestQuestion = defineQuestion({
  name: "backtest",
  summary: "forecast from earlier origins, and score that against what came and beside simple baselines",
  examples: [
    "backtest tickets.csv --horizon 7d --origins 40",
    "backtest tickets.csv --horizon 7d --measure backlog",
    "backtest --dataset ID --horizon 1d --model hawkes --model hhp --json",
  ],
  models: NO_MODEL,
  readsEvents: true,
  readsCovariates: true,
  seeded: true,
  input,
  result,
});

export type BacktestResult = ResultOf<typeof backtestQuestion>;
export type PastForecast = z.output<typeof pastForecasts>[number];
export type MethodScore = z.output<typeof methodScores>[number];
