import { z } from "zod";
import { choice, field, record } from "../fields";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import { rareThresholdInput, waitCutInput, warningsResult } from "../standard-fields";
import { forecastScoreResults, forecastScoringInputs } from "./forecast-scores";
import { diagnosticsResult, metricsResult } from "./metrics";

/** The file that `byEvent` adds to an answer. */
export const EVENT_SCORES_FILE = "event-scores.csv";

/** Which events to score. */
export const scoringInputs = {
  part: field(
    choice("ScoredPart", "Which events to score.", {
      all: "Every event.",
      train: "The training part.",
      validation: "The validation part.",
      test: "The test part.",
    }).optional(),
    "The part to score. By default the test part of data that came in parts, and otherwise all.",
  ),
  split: field(
    z.string().max(100).optional(),
    "Percentages for training/validation/test. By default those that the model was fitted with, on its own data.",
    { flag: "--split <shares>" },
  ),
  skipUnknownMarks: field(z.boolean().optional(), "Leave out events whose marks the model has never seen."),
};

const input = z.strictObject({
  ...scoringInputs,
  ...forecastScoringInputs,
  byEvent: field(z.boolean().optional(), "Also write `event-scores.csv`, with a row for each scored event.", {
    flag: "",
  }),
  rareThreshold: rareThresholdInput,
  waitCut: waitCutInput,
  truth: field(z.string().optional(), "Also measure how near the model is to the named process that made the data.", {
    flag: "--truth <process>",
  }),
  parameters: field(
    z.record(z.string(), z.unknown()).optional(),
    "A parameter of that process or, with no `truth`, of a process given in place of the model.",
    {
      flag: "--set <name=value>",
    },
  ),
});

const fidelity = record("Fidelity", "How near a model's next-event densities are to those of the true process.", {
  spearman: field(z.number(), "The rank correlation of the two densities of the wait, averaged over histories."),
  l1: field(z.number(), "The L1 distance between the densities, from 0 to 2, averaged over histories."),
  relativeNll: field(z.number(), "The mean absolute difference between the two log-densities at the events."),
  logLikelihoodGap: field(z.number(), "The true process's log-likelihood less the model's, in nats per event."),
});

const blockScores = z.strictObject({
  fingerprint: field(z.string(), "As in the metrics."),
  events: field(z.array(z.int()), "In each block."),
  logLikelihood: field(z.array(z.number()), "Of each block's times and marks."),
  spaceLogLikelihood: field(z.array(z.number()).optional(), "Of each block's positions."),
});

/** The members of `metrics` also stand at the top of the JSON, where scripts read them. */
const topLevelMetrics = Object.fromEntries(
  Object.entries(metricsResult.shape).map(([name, member]) => [name, member.optional().meta({ jsonOnly: true })]),
) as unknown as ReturnType<typeof metricsResult.partial>["shape"];

const result = record("Evaluation", "A model's scores on some events.", {
  model: field(z.string().optional(), "The name of the model."),
  part: field(z.string().optional(), "The part that was scored: `all`, `train`, `validation` or `test`."),
  ...topLevelMetrics,
  metrics: field(metricsResult, "The scores."),
  ...forecastScoreResults,
  fidelity: field(fidelity.optional(), "With `truth`."),
  diagnostics: field(diagnosticsResult, "What lies behind the scores."),
  scores: field(blockScores, "Log-likelihoods by block of events, for a paired test.", { jsonOnly: true }),
  warnings: warningsResult,
});

export const evaluateQuestion = defineQuestion({
  name: "evaluate",
  summary: "score a fitted model: likelihood, prediction errors, calibration and goodness of fit",
  examples: [
    "evaluate model.safetensors later-events.csv",
    "evaluate model.safetensors events.csv --part test --json",
    "evaluate model.safetensors taxi/ --events 20 --events-out scores.csv",
    "evaluate --run ID --dataset ID --to latex",
  ],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result,
});

export type EvaluateResult = ResultOf<typeof evaluateQuestion>;
export type ScoringInput = z.output<z.ZodObject<typeof scoringInputs>>;
