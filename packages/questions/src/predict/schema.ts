import { z } from "zod";
import { caseOutlook } from "../cases/outlook-fields";
import { eventTime, field, keyed, lengthInput, record } from "../fields";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import {
  clockResult,
  historyInputs,
  levelsInput,
  timeUnitResult,
  waitCutInput,
  warningsResult,
} from "../standard-fields";

const input = z.strictObject({
  ...historyInputs,
  levels: levelsInput,
  densityPoints: field(z.int().min(0).optional(), "Also give each mark's density at this many waits."),
  waitCut: waitCutInput,
  deadline: field(
    lengthInput.optional(),
    "For a model with ends: also give the chance that the case ends within this long.",
  ),
});

const wait = {
  expectedWait: field(z.number(), "The mean wait, in the clock's unit."),
  expectedTime: field(eventTime, "`from` plus the mean wait."),
  medianWait: field(z.number(), "The median wait."),
  quantiles: field(
    keyed("WaitQuantile", "A quantile of the wait.", z.number(), {
      key: "level",
      keyDescription: "The probability of a shorter wait.",
      keyIsNumber: true,
      value: "wait",
      valueDescription: "In the clock's unit.",
    }),
    "Of the wait, at the levels that were asked for.",
  ),
  position: field(z.array(z.number()).optional(), "Where, for models of positions. A place is given by its index."),
};

export const markPrediction = record(
  "MarkPrediction",
  "How likely one mark is to be next, and the wait given that it is.",
  {
    mark: field(z.string(), "The mark."),
    probability: field(z.number(), "That it is next. These sum to 1 over the marks."),
    ...wait,
    density: field(z.array(z.number()).optional(), "Of the wait given this mark, at `densityWaits`."),
  },
);

export const prediction = record(
  "Prediction",
  "The next event of one sequence. Waits count from `from`, and suppose that an event does come. A model with ends adds how the case will end.",
  {
    sequence: field(z.string(), "The sequence's id."),
    lastEvent: field(eventTime.nullable(), "The time of its last event."),
    from: field(eventTime, "The time of the last event plus `elapsed`."),
    elapsed: field(z.number(), "How long nothing is known to have happened."),
    ...wait,
    place: field(z.string().optional(), "The name of the likeliest place, for models of places."),
    lostMass: field(z.number(), "The probability that no further event ever comes."),
    ...caseOutlook.partial().shape,
    probabilityOfEndByDeadline: field(z.number().optional(), "With `deadline`: the chance that it has ended by then."),
    marks: field(z.array(markPrediction), "Every mark, rare ones included."),
    densityWaits: field(z.array(z.number()).optional(), "Where densities are given."),
  },
);

const result = record("Predictions", "What comes next in each of some sequences.", {
  model: field(z.string(), "The name of the model."),
  clock: clockResult,
  timeUnit: timeUnitResult,
  space: field(z.string().optional(), "For models of positions: `euclidean`, `geographic` or `places`."),
  marks: field(z.array(z.string()), "The model's marks."),
  predictions: field(z.array(prediction), "One for each sequence."),
  warnings: warningsResult,
});

export const predictQuestion = defineQuestion({
  name: "predict",
  summary: "give for every mark the chance that it comes next and, if it does, when",
  examples: [
    "predict model.safetensors events.csv",
    "predict model.safetensors events.csv --at now --json",
    "predict --run ID --sequence-id north --elapsed 36h",
  ],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: false,
  input,
  result,
  isAnsweredAtOnce: () => true,
});

export type PredictResult = ResultOf<typeof predictQuestion>;
export type SequencePrediction = z.output<typeof prediction>;
