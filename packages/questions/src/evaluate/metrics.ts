// The scores and checks of a model, as the results of evaluate, compare and fit hold them.
import type { MetricName, Metrics } from "@aftershock/inference";
import { METRICS } from "@aftershock/inference/metrics";
import { z } from "zod";
import { field, record } from "../fields";
import { METRIC_MEANINGS } from "./metric-meanings";

type ScoreMembers = {
  [Name in MetricName]: undefined extends Metrics[Name] ? z.ZodOptional<z.ZodNumber> : z.ZodNumber;
};

export const intervalResult = record("Interval", "A 95% interval.", {
  lower: field(z.number(), "Its lower end."),
  upper: field(z.number(), "Its upper end."),
});

/** The schema lets any score be left out, and its type says which of them every model has. */
const scores = Object.fromEntries(
  METRICS.map(({ name, title, unit, better }) => {
    const meaning = METRIC_MEANINGS[name] ? ` ${METRIC_MEANINGS[name]}.` : "";
    return [name, field(z.number().optional(), `${title} (${unit}); ${better} is better.${meaning}`)];
  }),
) as unknown as ScoreMembers;

export const metricsResult = record(
  "Metrics",
  "Scores on one set of events. A score that does not apply to the model or the data is null.",
  {
    events: field(z.int(), "The number of scored events."),
    timeUnit: field(z.string().nullable(), "The unit of waits, where times are dates."),
    ...scores,
    intervals: field(
      z.partialRecord(z.enum(METRICS.map(({ name }) => name)), intervalResult),
      "95% bootstrap intervals, by metric.",
      { jsonOnly: true },
    ),
    fingerprint: field(z.string(), "Equal for scores that can be ranked against each other."),
  },
);

const quantilePoint = record("QuantilePoint", "A quantile of the time-rescaled gaps, against the unit exponential's.", {
  expected: field(z.number(), "Under a true model."),
  observed: field(z.number(), "Under this one."),
  lower: field(z.number(), "The lower edge of the KS test's 95% band."),
  upper: field(z.number().nullable(), "Its upper edge, where it has one."),
});

const timeCalibration = record("TimeCalibration", "How often waits fell below a predicted quantile.", {
  level: field(z.number(), "The quantile's level."),
  observed: field(z.number(), "The share of waits below it."),
});

const markCalibration = record(
  "MarkCalibration",
  "How often the likeliest mark was right, among events of like confidence.",
  {
    confidence: field(z.number(), "The mean probability given to it."),
    accuracy: field(z.number(), "The share of events at which it was right."),
    events: field(z.int(), "The number of those events."),
  },
);

const markDiagnostics = record("MarkDiagnostics", "How well one mark is predicted.", {
  mark: field(z.string(), "The mark."),
  share: field(z.number(), "Its share of the training events."),
  rare: field(z.boolean(), "Whether that share is below the threshold."),
  events: field(z.int(), "Its scored events."),
  expectedEvents: field(z.number(), "How many the model expected."),
  f1: field(z.number().nullable(), "Null if it was neither seen nor predicted."),
  mae: field(z.number().nullable(), "Of the expected wait given this mark."),
});

export const diagnosticsResult = record("Diagnostics", "What lies behind the metrics.", {
  qq: field(z.array(quantilePoint), "The QQ plot of the fit test."),
  timeCalibration: field(z.array(timeCalibration), "Behind the PCE."),
  markCalibration: field(z.array(markCalibration), "Behind the ECE."),
  marks: field(z.array(markDiagnostics), "For each mark."),
  rareThreshold: field(z.number(), "The share below which a mark counts as rare."),
});

export type MetricsResult = z.output<typeof metricsResult>;
export type DiagnosticsResult = z.output<typeof diagnosticsResult>;
