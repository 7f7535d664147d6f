import { z } from "zod";
import { metricsResult } from "../evaluate/metrics";
import { scoringInputs } from "../evaluate/schema";
import { field, record } from "../fields";
import { defineQuestion, type ResultOf } from "../question";
import { warningsResult } from "../standard-fields";

export const pairedTest = record(
  "Comparison",
  "A paired test of two models' log-likelihoods on the same events. A positive difference favours the first.",
  {
    events: field(z.int(), "The number of scored events."),
    blocks: field(z.int(), "The number of blocks of events that were paired."),
    difference: field(z.number(), "In nats per event."),
    interval: field(
      z.strictObject({ lower: z.number().nullable(), upper: z.number().nullable() }).nullable(),
      "The 95% interval of the difference. Where there are too few blocks to give one, it or its ends are null.",
      { jsonOnly: true },
    ),
    pValue: field(z.number(), "Two-sided, for the hypothesis that neither is better."),
    better: field(z.enum(["first", "second", "neither"]), "`first`, `second` or `neither`, at the 5% level."),
    includesSpace: field(z.boolean(), "Whether positions count. Both must score them."),
  },
);

const comparedModel = record("ComparedModel", "One of two models.", {
  file: field(z.string(), "Its file, or on a server the id of its run."),
  model: field(z.string(), "Its name."),
  metrics: field(metricsResult, "Its scores."),
});

const input = z.strictObject({
  ...scoringInputs,
  scores: field(
    z.string().optional(),
    "In place of the second model: another program's scores, as CSV with sequence, index, time, mark and log_likelihood.",
    { flag: "" },
  ),
  scoresName: field(z.string().max(255).optional(), "What to call those scores.", { flag: "" }),
});

const result = record("ModelComparison", "Two models' scores on the same events, and their paired test.", {
  ...pairedTest.shape,
  part: field(z.string(), "The part that was scored: `all`, `train`, `validation` or `test`."),
  marks: field(z.array(z.string()), "The first model's marks."),
  first: field(comparedModel, "The first model."),
  second: field(comparedModel, "The second."),
  warnings: warningsResult,
});

export const compareQuestion = defineQuestion({
  name: "compare",
  summary: "test whether one model really beats another on the same events",
  examples: [
    "compare hhp.safetensors hawkes.safetensors events.csv --part test",
    "compare hhp.safetensors scores-from-pytorch.csv taxi/",
    "compare --run A --run B --part test",
  ],
  models: { least: 1, most: 2 },
  readsEvents: true,
  seeded: false,
  input,
  result,
  isAnsweredAtOnce: () => true,
});

export type CompareResult = ResultOf<typeof compareQuestion>;
export type PairedTest = z.output<typeof pairedTest>;
