import { z } from "zod";
import { methodScores } from "../backtest/schema";
import { eventTime, field, record } from "../fields";
import { clockResult, countResult } from "../standard-fields";

const keptForecast = record("KeptForecast", "A forecast that a schedule made in advance, and what came of it.", {
  jobId: field(z.string(), "The job that has the whole forecast, unless it has been deleted."),
  method: field(z.string(), "The model, or the forecaster that needs none."),
  modelVersion: field(z.int().nullable(), "The number of the named model's version, if one made it."),
  from: field(eventTime, "Where its period begins."),
  to: field(eventTime, "Where it ends."),
  count: field(countResult, "How many events were forecast."),
  baseline: field(countResult, "What the best baseline said at the same time."),
  state: field(
    z.enum(["scored", "open", "waiting", "unobserved"]),
    "`scored`; `open` until its period has passed; `waiting` for the data to reach its end; or `unobserved` in part.",
  ),
  observed: field(z.int().nullable(), "How many events came, once it is scored."),
  pinballLoss: field(z.number().nullable(), "In events: the mean over the levels 0.05, 0.25, 0.5, 0.75 and 0.95."),
});

const score = record("RecordScore", "How some of a schedule's forecasts did, or a baseline in the same periods.", {
  ...methodScores.element.shape,
  pinballLoss: field(z.number(), "In events: the mean of the forecasts' losses. Lower is better."),
  forecasts: field(z.int(), "How many were scored."),
});

/** This is no question, since only a server has schedules. It is described and drawn as their results are. */
export const scheduleRecord = record("ScheduleRecord", "A schedule's forecasts against what came, beside baselines.", {
  clock: clockResult,
  total: field(z.int(), "How many forecasts it has kept. The rest is about the latest 1,000."),
  forecasts: field(z.array(keptForecast), "The oldest first."),
  scores: field(z.array(score), "Of all as `schedule`, then of each model if there were several, then the baselines."),
  bestBaseline: field(z.string().nullable(), "The baseline with the least loss. Null until a forecast is scored."),
});

export type ScheduleRecord = z.output<typeof scheduleRecord>;
