import { z } from "zod";
import { forecastScoringInputs } from "../evaluate/forecast-scores";
import { intervalResult } from "../evaluate/metrics";
import { field, keyed, record } from "../fields";
import { defineQuestion, NO_MODEL, type ResultOf } from "../question";
import { rareThresholdInput, waitCutInput, warningsResult } from "../standard-fields";

const LONGEST_TEXT = 2000;
const text = z.string().max(LONGEST_TEXT);

const publishedFigure = record("PublishedFigure", "A figure from elsewhere.", {
  mean: field(z.number(), "As it was published."),
  deviation: field(z.number().optional(), "Over seeds, if that was published."),
});

const input = z.strictObject({
  models: field(
    z.array(text).optional(),
    "A model, as `hhp`, with options as `hhp:ablation=latent,epochs=10`, or with a label as `Small=hhp:width=8`.",
    { flag: "-m, --model <model>" },
  ),
  seeds: field(z.int().min(1).optional(), "How many seeds, counting up from the first. By default 5."),
  options: field(z.record(z.string(), z.unknown()).optional(), "An option for each of the models that has it.", {
    flag: "--set <name=value>",
  }),
  split: field(
    text.optional(),
    "Percentages for training/validation/test, whatever the seed. By default the data's own parts, or 70/15/15.",
    { flag: "--split <shares>" },
  ),
  ends: field(z.boolean().optional(), "The sequences are cases that end: every model also learns when they do."),
  ...forecastScoringInputs,
  rareThreshold: rareThresholdInput,
  waitCut: waitCutInput,
  name: field(text.optional(), "What the tables call the data.", { flag: "" }),
  published: field(
    z.record(text, z.record(text, z.record(text, publishedFigure))).optional(),
    "Figures to show beside ours, by the data's name, a model's label and a metric: `{mean, deviation}`.",
    { flag: "" },
  ),
  notes: field(z.record(text, text).optional(), "What a reader should know of the data, by their name.", { flag: "" }),
});

const byMetric = { key: "name", keyDescription: "The metric.", value: "value" };

const metricSummary = record("StudyMetric", "One metric of one model, over its seeds.", {
  mean: field(z.number(), "Over the fits that succeeded."),
  deviation: field(z.number().nullable(), "Their sample standard deviation. Null for one fit."),
  rank: field(z.number().nullable(), "From 1, among the models that it can be compared with. Ties share their mean."),
  published: field(publishedFigure.optional(), "From the input's `published`."),
});

const studyFit = record("StudyFit", "One model with one seed.", {
  seed: field(z.int(), "Its seed."),
  metrics: field(z.record(z.string(), z.number()).optional(), "Its scores by name, which are those of the same fit."),
  cpuSeconds: field(z.number().optional(), "For fitting and scoring."),
  error: field(z.string().optional(), "Why it failed."),
});

const row = record("StudyRow", "One model on one data set.", {
  data: field(z.string(), "The name of the data."),
  model: field(z.string(), "The model's name."),
  label: field(z.string(), "What the tables call it."),
  objective: field(z.string(), "What its training minimised."),
  options: field(z.record(z.string(), z.unknown()), "Those that were set."),
  seeds: field(z.int(), "How many of its fits succeeded."),
  rank: field(z.number().nullable(), "By the data's `rankedBy`."),
  metrics: field(
    keyed("StudyMetricEntry", "A metric of a row.", metricSummary, { ...byMetric, valueDescription: "Over seeds." }),
    "Those that the model has.",
  ),
  fits: field(z.array(studyFit), "By seed."),
});

const comparison = record("StudyComparison", "Paired tests of two models' log-likelihoods on one data set.", {
  data: field(z.string(), "The name of the data."),
  first: field(z.string(), "The label of the model that scored higher."),
  second: field(z.string(), "That of the other."),
  difference: field(z.number(), "In nats per event, averaged over seeds."),
  interval: field(intervalResult.nullable(), "From resampling the events. Null where they are too few."),
  pValue: field(z.number(), "Against the chance in the held-out events. It is not adjusted for the number of tests."),
  seedPValue: field(z.number().nullable(), "Against the chance in training: a paired t-test over seeds."),
  isClear: field(z.boolean(), "Whether both p-values are below 0.05."),
  includesSpace: field(z.boolean(), "Whether positions count. Both must score them."),
});

const sizes = record("StudyPartSizes", "The numbers of scored events.", {
  train: field(z.int(), "In the training part."),
  validation: field(z.int(), "In the validation part."),
  test: field(z.int(), "In the test part."),
});

const data = record("StudyData", "A data set of a study. Its sizes are null if no fit to it succeeded.", {
  name: field(z.string(), "Its name."),
  rankedBy: field(z.string(), "The metric of its rows' `rank`."),
  part: field(z.enum(["test", "validation"]).optional(), "What was scored: `test`, or with none `validation`."),
  events: field(sizes.optional(), "In each part."),
  marks: field(z.int().optional(), "How many marks it has."),
  timeUnit: field(z.string().nullable().optional(), "The unit of waits, where times are dates."),
  note: field(z.string().optional(), "From the input's `notes`."),
});

const meanRank = record("StudyRank", "A model's standing over all data sets.", {
  label: field(z.string(), "The model's label."),
  meanRank: field(z.number(), "The mean of its ranks."),
});

const result = record("Study", "Models × seeds × data sets: means, deviations, ranks and paired tests.", {
  seeds: field(z.array(z.int()), "Those that each model was fitted with."),
  data: field(z.array(data), "The data sets."),
  rows: field(z.array(row), "By data set, in the order in which the models were given."),
  comparisons: field(z.array(comparison), "For each pair of models that have a likelihood."),
  ranks: field(z.array(meanRank), "The best first, of the models that are ranked on every data set."),
  warnings: warningsResult,
});

export const studyQuestion = defineQuestion({
  name: "study",
  summary: "fit several models with several seeds, and give means, deviations, ranks and paired tests",
  examples: [
    "study taxi/ stackoverflow/ --model hawkes --model hhp --seeds 5 --to latex",
    'study events.csv --model hhp --model "No latent state=hhp:ablation=latent" --checkpoint fits/',
    "study --dataset ID --dataset ID --model poisson --model hawkes --json",
  ],
  models: NO_MODEL,
  readsEvents: true,
  readsCovariates: true,
  takesSeveralDataSets: true,
  outlivesFailedParts: true,
  seeded: true,
  input,
  result,
});

export type StudyResult = ResultOf<typeof studyQuestion>;
export type StudyRowResult = z.output<typeof row>;
