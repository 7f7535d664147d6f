import { type Clock, formatTime, type Space } from "@aftershock/events";
import { type Prediction, predict } from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, inOneCall } from "../steps";
import { predictQuestion, type SequencePrediction } from "./schema";

/** In the prediction of one mark, beside its quantiles and its density. */
const NUMBERS_PER_MARK = 10;

export const predictRun = defineRun(predictQuestion, {
  size: async ({ input: { sequences, levels = [], densityPoints = 0 }, events, model }) => {
    const count = sequences?.length || (await events()).sequences.length;
    return count * (await model()).marks.length * (NUMBERS_PER_MARK + levels.length + densityPoints);
  },
  ...inOneCall(async (context) => {
    const model = await context.model();
    const { clock, marks, predictions, warnings } = predict(model, await context.events(), context.input);
    const dated = predictions.map((prediction) => datedPrediction(prediction, clock, model.space));
    const frame = { model: model.name, clock, timeUnit: timeUnitOf(clock), space: model.space?.kind, marks };
    return { result: { ...frame, predictions: dated, warnings } };
  }),
});

function datedPrediction(prediction: Prediction, clock: Clock, space?: Space): SequencePrediction {
  const { from, lastEvent, expectedWait, marks, position } = prediction;
  return {
    ...prediction,
    lastEvent: lastEvent === null ? null : formatTime(lastEvent, clock),
    from: formatTime(from, clock),
    expectedTime: formatTime(from + expectedWait, clock),
    ...(position && space?.kind === "places" && { place: space.places[position[0]] }),
    marks: marks.map((mark) => ({ ...mark, expectedTime: formatTime(from + mark.expectedWait, clock) })),
  };
}
