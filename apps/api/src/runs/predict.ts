import { InputError } from "@aftershock/base";
import { type Clock, formatTime } from "@aftershock/events";
import type { MarkPrediction, Prediction, Predictions, WaitSummary } from "@aftershock/inference";
import type { ObjectFieldBuilder } from "@pothos/core";
import { checkEventCount, EventInput } from "../datasets/append-events";
import { ClockType, timeOut } from "../datasets/clock";
import { builder, type Types } from "../graphql/builder";
import { given, within } from "../graphql/filters";
import { RunType, requireRunData } from "./run";

const MOST_SEQUENCES = 1000;

const QuantileType = builder.objectRef<{ level: number; wait: number }>("WaitQuantile").implement({
  description: "A quantile of the wait.",
  fields: (t) => ({
    level: t.exposeFloat("level", { description: "The probability of a shorter wait." }),
    wait: t.exposeFloat("wait", { description: "In the clock's unit." }),
  }),
});

function waitFields(t: ObjectFieldBuilder<Types, WaitSummary & { position?: number[] }>) {
  return {
    expectedWait: t.exposeFloat("expectedWait", { description: "The mean wait, in the clock's unit." }),
    medianWait: t.exposeFloat("medianWait", { description: "The median wait." }),
    quantiles: t.field({
      type: [QuantileType],
      description: "Of the wait, at the `levels` that were asked for.",
      resolve: ({ quantiles }) => Object.entries(quantiles).map(([level, wait]) => ({ level: Number(level), wait })),
    }),
    position: t.exposeFloatList("position", { nullable: true, description: "Where, for models of positions." }),
  };
}

const MarkPredictionType = builder.objectRef<MarkPrediction>("MarkPrediction").implement({
  description: "How likely one mark is to be next, and the wait given that it is.",
  fields: (t) => ({
    mark: t.exposeString("mark", { description: "The mark." }),
    probability: t.exposeFloat("probability", { description: "That it is next. These sum to 1 over the marks." }),
    ...waitFields(t as never),
    density: t.exposeFloatList("density", {
      nullable: true,
      description: "Of the wait given this mark, at `densityWaits`.",
    }),
  }),
});

const PredictionType = builder.objectRef<Prediction & { clock: Clock }>("Prediction").implement({
  description: "The next event of one sequence. Waits count from `from`, and suppose that an event does come.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", { description: "The sequence's id." }),
    lastEvent: t.field({
      type: "EventTime",
      nullable: true,
      description: "The time of its last event.",
      resolve: ({ lastEvent, clock }) => timeOut(lastEvent, clock),
    }),
    from: t.field({
      type: "EventTime",
      description: "The time of the last event plus `elapsed`.",
      resolve: ({ from, clock }) => formatTime(from, clock),
    }),
    elapsed: t.exposeFloat("elapsed", { description: "How long nothing is known to have happened." }),
    ...waitFields(t as never),
    lostMass: t.exposeFloat("lostMass", { description: "The probability that no further event ever comes." }),
    marks: t.expose("marks", { type: [MarkPredictionType], description: "Every mark, rare ones included." }),
    densityWaits: t.exposeFloatList("densityWaits", { nullable: true, description: "Where densities are given." }),
  }),
});

const PredictionsType = builder.objectRef<Predictions>("Predictions").implement({
  description: "What comes next in each of some sequences.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What times and waits mean." }),
    marks: t.exposeStringList("marks", { description: "The model's marks." }),
    predictions: t.field({
      type: [PredictionType],
      description: "One for each sequence.",
      resolve: ({ predictions, clock }) => predictions.map((prediction) => ({ ...prediction, clock })),
    }),
    warnings: t.exposeStringList("warnings", { description: "What to know when reading them." }),
  }),
});

builder.objectField(RunType, "predict", (t) =>
  t.field({
    type: PredictionsType,
    description: "The next event after a history: by default, after the sequences of the run's own dataset version.",
    args: {
      datasetVersionId: t.arg.id({
        permission: "datasetVersion:read",
        description: "Take histories from this version.",
      }),
      history: t.arg({ type: [EventInput], description: "Or take these events as the history." }),
      sequences: t.arg.stringList({ description: `The ids of at most ${MOST_SEQUENCES} sequences.` }),
      first: t.arg.int({
        required: true,
        defaultValue: 100,
        description: "With no `sequences`, this many of the first.",
      }),
      elapsed: t.arg({
        type: "EventTime",
        description: 'Nothing has happened for this long since the last event: a number, or for dates such as "36h".',
      }),
      at: t.arg({
        type: "EventTime",
        description: "Stand at this time: ignore later events, and count the quiet since.",
      }),
      levels: t.arg.floatList({ description: "Of the quantiles. By default 0.05, 0.25, 0.5, 0.75 and 0.95." }),
      densityPoints: t.arg.int({ description: "At how many waits to give densities. By default, at none." }),
    },
    resolve: async (run, { datasetVersionId, history, first, ...request }, context) => {
      if (history && datasetVersionId) throw new InputError("Give either history or datasetVersionId.");
      if (history) checkEventCount(history, "history");
      within("sequences", request.sequences?.length ?? 0, 0, MOST_SEQUENCES);
      return context.compute("predict", {
        ...given(request),
        runId: run.id,
        first: within("first", first, 1, MOST_SEQUENCES),
        history: history ?? datasetVersionId ?? (await requireRunData(context, run)).id,
      });
    },
  }),
);
