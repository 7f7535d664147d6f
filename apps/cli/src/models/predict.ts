import { type Clock, formatDuration, formatTime, type Space } from "@aftershock/events";
import { type Prediction, predict, type WaitSummary } from "@aftershock/inference";
import { type Cell, formatCell, formatTable, inert, type OutputFlags, printResult, warn } from "../output";
import { type HistoryFlags, historyRequest, loadDataFor, openModel } from "./inputs";
import { describeEach, percent, readableTime, timeUnitOf } from "./sequence-reports";

interface PredictFlags extends HistoryFlags, OutputFlags {
  densityPoints?: number;
  waitCut?: number;
}

export async function run(modelPath: string, dataPath: string, flags: PredictFlags): Promise<void> {
  const model = await openModel(modelPath);
  const { log } = await loadDataFor(model, dataPath, flags);
  const { quantiles: levels, densityPoints, waitCut } = flags;
  const request = { ...historyRequest(flags, log.clock), levels, densityPoints, waitCut };
  const { clock, marks, predictions, warnings } = predict(model, log, request);
  for (const warning of warnings) warn(warning);

  const withTimes = predictions.map((prediction) => {
    const { from, lastEvent } = prediction;
    const dated = <Wait extends WaitSummary>(wait: Wait): Wait & { expectedTime: number | string } => ({
      ...wait,
      expectedTime: formatTime(from + wait.expectedWait, clock),
    });
    return {
      ...dated(prediction),
      lastEvent: lastEvent === null ? null : formatTime(lastEvent, clock),
      from: formatTime(from, clock),
      marks: prediction.marks.map(dated),
    };
  });
  printResult(flags, { model: model.name, marks, timeUnit: timeUnitOf(clock), predictions: withTimes, warnings }, () =>
    describeEach(
      predictions,
      (prediction) => describePrediction(prediction, clock) + describePosition(prediction, model.space),
    ),
  );
}

function describePrediction(prediction: Prediction, clock: Clock): string {
  const { sequence, from, elapsed, marks, lostMass } = prediction;
  const levels = Object.keys(prediction.quantiles);
  const low = levels[0];
  const high = levels[levels.length - 1];
  const length = (wait: number): Cell => (clock.kind === "date" ? formatDuration(wait, clock) : wait);
  const bound = (wait: number): Cell => (clock.kind === "date" ? readableTime(from + wait, clock) : wait);
  const row = (name: string, probability: number, { expectedWait, medianWait, quantiles }: WaitSummary): Cell[] => [
    name,
    probability,
    length(expectedWait),
    length(medianWait),
    bound(quantiles[low]),
    bound(quantiles[high]),
  ];
  const byMark = marks
    .toSorted((a, b) => b.probability - a.probability)
    .map((mark) => row(mark.mark, mark.probability, mark));
  const by = clock.kind === "date" ? "by" : "within";
  const table = formatTable(
    ["Next mark", "Probability", "Expected wait", "Median wait", `${percent(low)} ${by}`, `${percent(high)} ${by}`],
    marks.length > 1 ? [...byMark, row("(any)", 1, prediction)] : byMark,
  );
  const quiet = elapsed > 0 ? `, after ${formatDuration(elapsed, clock)} of quiet` : "";
  const lost =
    lostMass > 0.001 ? `\nThe model gives ${percent(lostMass)} to no further event; the table supposes one.` : "";
  return `Sequence ${inert(sequence)}, from ${readableTime(from, clock)}${quiet}:\n${table}${lost}`;
}

function describePosition({ position }: Prediction, space?: Space): string {
  if (!position || !space) return "";
  if (space.kind === "places") return `\nLikeliest place: ${inert(space.places[position[0]])}`;
  const axes = space.kind === "geographic" ? " (longitude first)" : "";
  return `\nExpected position${axes}: ${position.map(formatCell).join(", ")}`;
}
