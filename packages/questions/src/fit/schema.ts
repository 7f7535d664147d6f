import { z } from "zod";
import { closingMarksInput, endsSummary } from "../cases/outlook-fields";
import { pairedTest } from "../compare/schema";
import { diagnosticsResult, metricsResult } from "../evaluate/metrics";
import { eventTime, field, memberOf, record } from "../fields";
import { defineQuestion, NO_MODEL, type ResultOf } from "../question";
import { clockResult, rareThresholdInput, waitCutInput, warningsResult } from "../standard-fields";

export const modelOptionsInput = field(
  z.record(z.string(), z.unknown()).optional(),
  "The model's options, which `aftershock models NAME` lists.",
  { flag: "--set <name=value>" },
);

const input = z.strictObject({
  model: field(z.string().optional(), "The model, from `aftershock models`. By default auto.", {
    flag: "-m, --model <name>",
  }),
  objective: field(z.string().optional(), "What training minimises. By default the model's first, usually mle."),
  options: modelOptionsInput,
  split: field(
    z.string().optional(),
    "Percentages for training/validation/test, whatever the seed. By default the data's own parts, or 70/15/15.",
    { flag: "--split <shares>" },
  ),
  refit: field(
    z.boolean().optional(),
    "After scoring, fit the model again to all events, so that it knows the latest.",
  ),
  ends: field(
    z.boolean().optional(),
    "The sequences are cases that end: learn when they do. Those still open when the data stop are censored.",
  ),
  closingMarks: closingMarksInput("Implies `ends`"),
  rareThreshold: rareThresholdInput,
  waitCut: waitCutInput,
});

function heldOut<Value extends z.ZodType>(value: Value) {
  const { typeName } = memberOf(value).notes;
  return record(`HeldOut${typeName}`, `\`${typeName}\` for each held-out part that has events to score.`, {
    validation: field(value.optional(), "For validation."),
    test: field(value.optional(), "For the test."),
  });
}

const candidate = record("Candidate", "One model that `auto` tried.", {
  model: field(z.string(), "Its name."),
  options: field(z.record(z.string(), z.unknown()), "Its options."),
  seed: field(z.number(), "Its seed."),
  outcome: field(
    z.enum(["chosen", "finished", "dropped", "skipped", "failed"]),
    "`chosen`, `finished`, `dropped`, `skipped` or `failed`.",
  ),
  validationLogLikelihood: field(z.number().optional(), "Of times and marks, in nats per event."),
  validationSpaceLogLikelihood: field(z.number().optional(), "Of positions, in nats per event."),
  weight: field(z.number(), "Its share of the resulting mixture."),
  epochs: field(z.int(), "How many epochs it was given."),
  seconds: field(z.number(), "How long it was given."),
  note: field(z.string().optional(), "Why it ended as it did."),
});

const partSizes = record("PartSizes", "The numbers of scored events.", {
  train: field(z.int(), "In the training part."),
  validation: field(z.int(), "In the validation part."),
  test: field(z.int(), "In the test part."),
});

const refit = record("Refit", "A second fit, to all the events.", { events: field(z.int(), "How many.") });

export const fitResult = record("Fit", "Everything that a fit found.", {
  model: field(z.string(), "The model's name."),
  objective: field(z.string(), "The objective's name."),
  options: field(z.record(z.string(), z.unknown()), "Every option, with the defaults filled in."),
  seed: field(z.int(), "Of its random numbers."),
  backend: field(z.string(), "What it computed on, such as `native`."),
  productVersion: field(z.string(), "The release that fitted it."),
  seconds: field(z.number(), "How long it took, scoring included."),
  epochs: field(z.int(), "How many epochs it trained."),
  clock: clockResult.optional(),
  marks: field(z.array(z.string()), "The model's marks, in the order that `parameters` follow."),
  events: field(partSizes, "In each part."),
  trainedUntil: field(
    eventTime.optional(),
    "The end of the events that the model learned from. Runs of release 0.1.0 do not say.",
  ),
  refit: field(refit.optional(), "Set if the model was fitted again. The scores are those of the model before that."),
  ends: field(endsSummary.optional(), "Set if it was fitted with ends, which its log-likelihoods then cover too."),
  parameters: field(
    z.record(z.string(), z.unknown()).optional(),
    "Parameters that a person can read. For `hawkes`: `{baseline, branching, decay}`.",
  ),
  metrics: field(heldOut(metricsResult), "The model's scores."),
  baseline: field(heldOut(metricsResult), "The scores of a Poisson process, fitted and scored on the same events."),
  gain: field(heldOut(pairedTest), "The paired test of the model, as first, against that baseline."),
  diagnostics: field(heldOut(diagnosticsResult), "Checks of the fit."),
  candidates: field(z.array(candidate).optional(), "What `auto` tried."),
  warnings: warningsResult,
  runId: field(z.string().optional(), "On a server, the id of the run.", { jsonOnly: true }),
  out: field(z.string().optional(), "The model file that the command wrote.", { jsonOnly: true }),
});

export const fitQuestion = defineQuestion({
  name: "fit",
  summary: "fit a model, and score it on held-out events beside a Poisson baseline",
  examples: [
    "fit events.csv --out model.safetensors",
    "fit taxi/ --model hhp --set epochs=20 --json",
    "fit --dataset ID --model hawkes --out model.safetensors",
  ],
  models: NO_MODEL,
  readsEvents: true,
  readsCovariates: true,
  seeded: true,
  input,
  result: fitResult,
});

export type FitAnswer = ResultOf<typeof fitQuestion>;
