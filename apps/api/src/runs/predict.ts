import { InputError } from "@aftershock/base";
import { memberOf } from "@aftershock/questions/fields";
import { predictQuestion } from "@aftershock/questions/predict/schema";
import { waitCutInput } from "@aftershock/questions/standard-fields";
import { checkEventCount, EventInput } from "../datasets/append-events";
import { builder } from "../graphql/builder";
import { given, within } from "../graphql/filters";
import { resultTypeOf } from "../questions/result-types";
import { RunType, requireRunData } from "./run";

const MOST_SEQUENCES = 1000;
const PredictionsType = resultTypeOf(predictQuestion.result);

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
      deadline: t.arg({ type: "EventTime", description: memberOf(predictQuestion.input.shape.deadline).description }),
      waitCut: t.arg.float({ description: memberOf(waitCutInput).description }),
    },
    resolve: async (run, { datasetVersionId, history, first, ...request }, context) => {
      if (history && datasetVersionId) throw new InputError("Give either history or datasetVersionId.");
      if (history) checkEventCount(history, "history");
      within("sequences", request.sequences?.length ?? 0, 0, MOST_SEQUENCES);
      const result = await context.compute("predict", {
        ...given(request),
        runId: run.id,
        first: within("first", first, 1, MOST_SEQUENCES),
        history: history ?? datasetVersionId ?? (await requireRunData(context, run)).id,
      });
      return result as never;
    },
  }),
);
