import { z } from "zod";
import { methodScores, pastForecasts } from "../backtest/schema";
import { effectsResult, scenarioInputs } from "../covariates/schema";
import { eventTime, field, keyed, record } from "../fields";
import { fixedParametersInput, magnitudesInput, magnitudesResult, magnitudeTableResult } from "../magnitudes/schema";
import { defineQuestion, OPTIONAL_MODEL, type ResultOf } from "../question";
import {
  calendarPeriod,
  clockResult,
  countResult,
  historyInputs,
  horizonInput,
  levelsInput,
  maxEventsInput,
  timeUnitResult,
  warningsResult,
} from "../standard-fields";
import { nextEventsInput, nextEventsMembers, nextResult } from "./next-events-schema";
import { scenarioResult } from "./scenario-schema";

/** With no model, a server forecasts up to this many events within the request. */
const MOST_EVENTS_AT_ONCE = 1_000_000;

const input = z.strictObject({
  horizon: horizonInput.optional(),
  events: nextEventsInput,
  by: field(calendarPeriod.optional(), "Also count by periods of the data's local calendar.", {
    flag: "--by <period>",
  }),
  magnitudes: magnitudesInput,
  ...historyInputs,
  ...scenarioInputs,
  busiest: field(z.int().min(1).optional(), "List only this many sequences: those that expect the most events."),
  levels: levelsInput,
  samples: field(z.int().min(1).optional(), "Paths for each sequence: by default 1,000, or 200 for over 20 sequences."),
  paths: field(z.int().min(0).optional(), "How many sample paths to return for each sequence. By default 5."),
  maxEvents: maxEventsInput,
  fixedParameters: fixedParametersInput,
});

const counted = {
  count: field(countResult, "How many events."),
  probabilityOfAny: field(z.number(), "The chance of at least one."),
  observed: field(z.int().optional(), "How many events really came, where the data reach that far."),
};

const span = {
  from: field(eventTime, "Where it begins."),
  to: field(eventTime, "Where it ends."),
};

const fan = record("Fan", "The count so far at each of a forecast's `times`.", {
  mean: field(z.array(z.number()), "Over the sample paths."),
  quantiles: field(
    keyed("FanQuantile", "One line of a fan chart.", z.array(z.number()), {
      key: "level",
      keyDescription: "The quantile's level.",
      keyIsNumber: true,
      value: "counts",
      valueDescription: "At each of the forecast's `times`.",
    }),
    "By level.",
  ),
});

const marks = field(
  z.array(
    record("MarkForecast", "The forecast of one mark's events.", {
      mark: field(z.string(), "The mark."),
      ...counted,
      fan: field(fan.optional(), "Given for a whole sequence, up to 20 marks and 20 sequences."),
    }),
  ),
  "For each mark. Their means add up to the mean of all.",
);

const periods = field(
  z
    .array(record("PeriodForecast", "The events of one hour, day, week or month.", { ...span, ...counted, marks }))
    .optional(),
  "With `by`. The first and last may be partial, and their means add up to the mean of the whole.",
);

const samplePath = record("SamplePath", "One simulated future, as columns.", {
  times: field(z.array(eventTime), "When its events fall."),
  marks: field(z.array(z.string()), "Their marks."),
  positions: field(z.array(z.array(z.number())).optional(), "One list for each dimension, from a model of positions."),
  magnitudes: field(z.array(z.number()).optional(), "From a model of magnitudes."),
});

const sequenceForecast = record("SequenceForecast", "What may follow one sequence.", {
  sequence: field(z.string(), "The sequence's id."),
  ...span,
  ...counted,
  times: field(z.array(eventTime), "Evenly spaced from `from` to `to`."),
  fan: field(fan, "For events of any mark."),
  marks,
  periods,
  magnitudes: magnitudesResult,
  paths: field(z.array(samplePath), "A few of the sample paths."),
  next: nextResult,
  nextPaths: field(z.array(samplePath).optional(), "With `events`: a few sampled paths of that many events."),
  cappedPaths: field(z.int(), "Paths stopped at the cap. With any, counts are lower bounds."),
});

const total = record("TotalForecast", "The events of all sequences together, new ones included.", {
  ...span,
  ...counted,
  marks,
  periods,
  magnitudes: magnitudesResult,
  newSequences: field(z.number().optional(), "How many sequences are expected to begin."),
  assumption: field(z.string().optional(), "What the total assumes, in a sentence."),
});

const forecastRecord = record(
  "ForecastRecord",
  "How the same method did at earlier origins, knowing only their past.",
  {
    origins: field(z.int(), "How many."),
    coverage: field(z.number(), "The share of them at which the 90% interval held what came."),
    skill: field(z.number(), "1 − its pinball loss ÷ that of the best baseline. Below 0, that baseline was better."),
    bestBaseline: field(z.string(), "That baseline."),
    scores: field(methodScores, "Its own, and then the baselines'."),
    forecasts: field(pastForecasts, "The oldest first."),
  },
);

const observedPeriod = record("ObservedPeriod", "The events of a period before the forecast.", {
  ...span,
  count: field(z.int(), "How many came."),
});

const result = record("Forecast", "Counts of events over a horizon, from simulated futures.", {
  model: field(z.string().nullable().optional(), "The name of the model, if one was given."),
  method: field(z.string().optional(), "The name of the forecaster, if no model was given."),
  clock: clockResult,
  timeUnit: timeUnitResult,
  marks: field(z.array(z.string()), "The marks that it counts."),
  horizon: field(z.number(), "In the clock's unit."),
  ...nextEventsMembers,
  samples: field(z.int(), "The number of paths for each sequence."),
  seed: field(z.int(), "The seed of the draws."),
  maxEvents: field(z.int(), "The cap on one path's events."),
  trainedUntil: field(eventTime.nullable().optional(), "The end of the events that it learned from, if that is known."),
  forecasts: field(z.array(sequenceForecast), "One for each sequence."),
  total: field(total.optional(), "For several sequences with dates."),
  magnitudeTable: magnitudeTableResult,
  scenario: field(scenarioResult.optional(), "With `scenario`."),
  effects: field(effectsResult.optional(), "With no model, the effects of the covariates that it used."),
  backtest: field(forecastRecord.nullable().optional(), "Its record. Null where the history gives none."),
  history: field(z.array(observedPeriod).optional(), "The latest periods, of all sequences together."),
  notes: field(z.array(z.string()).optional(), "What it found in the data, and what its intervals include."),
  warnings: warningsResult,
});

export const forecastQuestion = defineQuestion({
  name: "forecast",
  summary: "forecast how many events will come over a horizon",
  examples: [
    "forecast tickets.csv --horizon 7d --by day --timezone America/Toronto",
    "forecast model.safetensors events.csv --horizon 36h --at now --json",
    "forecast etas.safetensors earthquakes.csv --horizon 7d --magnitudes 3,4,5",
    "forecast model.safetensors events.csv --events 20",
    "forecast orders.csv --covariates plan.csv --horizon 7d --scenario promotion=yes",
    "forecast --dataset ID --horizon 4w --by week --out weeks.csv",
  ],
  models: OPTIONAL_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result,
  isAnsweredAtOnce: ({ models, events }) => models === 0 && events <= MOST_EVENTS_AT_ONCE,
});

export type ForecastResult = ResultOf<typeof forecastQuestion>;
export type SequenceForecast = z.output<typeof sequenceForecast>;
/** What a forecast counts: one sequence, or all together. */
export type Subject = SequenceForecast | z.output<typeof total>;
