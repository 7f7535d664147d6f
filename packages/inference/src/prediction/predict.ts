import { checkedLevels, checkNumber, checkWaitCut, checkWholeNumber, InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { argMax } from "@aftershock/numerics";
import type { Model, NextEventLaw, WaitProfile } from "@aftershock/process";
import { allRows, compensatorOf, FOR_ANSWERS, momentsOf, profilesOf } from "@aftershock/process";
import { Outlooks } from "../cases/outlook";
import { positionsByMark } from "./expected-position";
import { checkHistoryRequest, findSequences, type History, historiesOf } from "./histories";
import { DEFAULT_LEVELS, type Prediction, type Predictions, type PredictRequest, type WaitSummary } from "./results";

const MOST_DENSITY_POINTS = 2000;
/** Each history's whole distribution is held while it is summarised, so they are read a few at a time. */
const CELLS_AT_ONCE = 4096;

/**
 * What comes next after each sequence: for every mark, its probability and the distribution of the wait given that
 * mark. It takes a log as it was read.
 */
export function predict(model: Model, data: EventLog, request: PredictRequest = {}): Predictions {
  checkHistoryRequest(request);
  checkWaitCut(request.waitCut);
  checkWholeNumber("The number of density points", request.densityPoints, 0, MOST_DENSITY_POINTS);
  checkNumber("The deadline", request.deadline, "a length of time that is not negative", (time) => time >= 0);
  if (request.deadline !== undefined && !model.ends) {
    throw new InputError("A deadline needs a model that knows how sequences end. Fit it with --ends.");
  }
  const settings = { ...request, levels: checkedLevels(request.levels ?? DEFAULT_LEVELS) };
  const { histories, warnings } = historiesOf(model, data, findSequences(data, request.sequences), request);

  const predictions = new Array<Prediction>(histories.length);
  const size = Math.ceil(CELLS_AT_ONCE / model.marks.length);
  for (let offset = 0; offset < histories.length; offset += size) {
    const sequences = histories.slice(offset, offset + size).map((history) => history.events);
    const lengths = sequences.map((events) => events.times.length);
    for (const { sequence, law } of model.process.read(sequences, lengths)) {
      const own = Array.from(sequence, (index) => histories[offset + index]);
      const waits = Float64Array.from(own, (history) => history.elapsed);
      const chances = law.ending?.chancesOpen({ rows: allRows(law.size), waits });
      predictBlock(model, law.ending?.open ?? law, own, settings).forEach((prediction, row) => {
        if (chances) prediction.lostMass = 1 - chances[row] * (1 - prediction.lostMass);
        predictions[offset + sequence[row]] = prediction;
      });
    }
  }
  if (model.ends) {
    const outlooks = Outlooks.ofModel(model, model.ends, settings.levels);
    for (const [index, prediction] of predictions.entries()) {
      Object.assign(prediction, outlooks.of(histories[index], 1 - prediction.lostMass, request.deadline));
    }
    warnings.push(...outlooks.warnings);
  }
  return { clock: data.clock, marks: model.marks, predictions, warnings };
}

function predictBlock(
  model: Model,
  law: NextEventLaw,
  histories: History[],
  { levels, waitCut = 1, densityPoints = 0 }: PredictRequest & { levels: number[] },
): Prediction[] {
  const width = model.marks.length;
  const waits = Float64Array.from(histories, (history) => history.elapsed);
  const integrated = profilesOf(law, { rows: allRows(law.size), waits }, model);
  const closed = law.moments && !law.componentsAt && waits.includes(0) ? momentsOf(law, model, FOR_ANSWERS) : undefined;

  const positions = positionsByMark(law, model, waits, integrated.meanWaits);

  return histories.map(({ events, lastEvent, from, elapsed }, row) => {
    const { probabilities, meanWaits, expectedWaits, lostMass } = closed && elapsed === 0 ? closed : integrated;
    const profile = integrated.profiles[row];
    const summarise = (mean: number, mark?: number): WaitSummary => {
      const [medianWait, ...values] = profile.quantiles([0.5, ...levels], mark);
      const quantiles = Object.fromEntries(levels.map((level, index) => [level, values[index]]));
      return { expectedWait: waitCut < 1 ? profile.meanBelow(waitCut, mark) : mean, medianWait, quantiles };
    };
    const densityWaits = densityPoints > 0 ? plottingWaits(profile, width, densityPoints) : undefined;
    const joint = densityWaits && jointDensities(model, law, row, elapsed, densityWaits);
    const marks = model.marks.map((mark, index) => {
      const probability = probabilities[row * width + index];
      const mass = probability * (1 - lostMass[row]);
      const density = joint && densityWaits.map((_, point) => (mass > 0 ? joint[point * width + index] / mass : 0));
      const optional = { ...(density && { density }), ...(positions && { position: positions[row * width + index] }) };
      return { mark, probability, ...summarise(meanWaits[row * width + index], index), ...optional };
    });
    const { position } = marks[argMax(marks.map(({ probability }) => probability))];
    const summary = { ...summarise(expectedWaits[row]), lostMass: lostMass[row], ...(position && { position }) };
    return { sequence: events.id, lastEvent, from, elapsed, ...summary, marks, ...(densityWaits && { densityWaits }) };
  });
}

/** Waits spaced evenly on a log scale over the bulk of every mark's distribution, so that fast and slow marks show. */
function plottingWaits(profile: WaitProfile, marks: number, points: number): number[] {
  const ranges = Array.from({ length: marks }, (_, mark) => profile.quantiles([0.005, 0.99], mark));
  const most = Math.max(...ranges.map(([, high]) => high), Number.MIN_VALUE * 1e30);
  const least = Math.max(Math.min(...ranges.map(([low]) => low)), most * 1e-9);
  return Array.from({ length: points }, (_, point) => least * (most / least) ** (point / Math.max(1, points - 1)));
}

/** λ_k(t)·S(t) at each further wait, given survival to `elapsed`: [waits, marks]. */
export function jointDensities(
  model: Model,
  law: NextEventLaw,
  row: number,
  elapsed: number,
  waits: number[],
): Float64Array {
  const at = {
    rows: new Int32Array(waits.length + 1).fill(row),
    waits: Float64Array.from([...waits, 0], (wait) => elapsed + wait),
  };
  const compensators = compensatorOf(law, at, model);
  const width = model.marks.length;
  return law
    .intensity({ rows: at.rows.subarray(0, -1), waits: at.waits.subarray(0, -1) })
    .map((rate, cell) => rate * Math.exp(compensators[waits.length] - compensators[Math.floor(cell / width)]))
    .map((density) => (Number.isFinite(density) ? density : 0));
}
