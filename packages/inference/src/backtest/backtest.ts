import {
  checkedLevels,
  checkNumber,
  checkWholeNumber,
  counted,
  InputError,
  type JobControl,
  pacer,
} from "@aftershock/base";
import { describeTime, type EventLog, formatDuration } from "@aftershock/events";
import { findModel } from "@aftershock/process";
import { holidaysOf } from "@aftershock/process/calendar";
import { DESK_MEASURES } from "../cases/results";
import { METHOD, refusalOf } from "../data-forecast/outlook";
import { type PooledStream, poolSequences, streamUntil, touchesSpans } from "../data-forecast/pooled-stream";
import { checkForecastRequest } from "../forecasting/forecast-part";
import { DEFAULT_LEVELS } from "../prediction/results";
import { checkSampleRequest } from "../sampling/sample-part";
import { chooseOrigins } from "./origins";
import type { Backtest, BacktestRequest } from "./results";
import { forecastsOf, scoreMethods, type Trial } from "./scores";
import { DESK_METHOD, DESK_NOTES, tryDesk } from "./try-desk";
import { isFittedOnce, tryModel } from "./try-model";
import { tryOrigin } from "./try-origin";
import { describeUnreadInputs } from "./unread-inputs";

const DEFAULT_ORIGINS = 40;
const MOST_ORIGINS = 1000;
const MOST_MODELS = 10;
/** Each method's origins are cut into at most this many parts, of at least this many origins. */
const MOST_PARTS = 8;
const FORECASTER_PART = 50;
const MODEL_PART = 5;
const FEW_ORIGINS = 10;

/** A share of a backtest's work, as plain JSON. */
export interface BacktestPart extends Pick<Backtest, "clock" | "horizon" | "measure" | "notes" | "warnings"> {
  index: number;
  models: string[];
  trials: Trial[];
}

interface Plan extends Pick<Backtest, "notes" | "warnings"> {
  whole: PooledStream;
  models: string[];
  /** With no model, a part is the forecaster's and the baselines'. */
  parts: { model?: string; origins: number[] }[];
}

/** Throws an `InputError` for a request that no data could satisfy. */
export function checkBacktestRequest({
  horizon,
  at,
  origins,
  models = [],
  levels,
  seed,
  samples,
  cellSize,
  leastMagnitude,
  measure,
  closingMarks,
}: BacktestRequest): void {
  checkForecastRequest({ horizon, levels, seed, samples });
  checkSampleRequest({ cellSize, leastMagnitude });
  checkWholeNumber("The number of origins", at?.length || origins, 1, MOST_ORIGINS);
  checkWholeNumber("The number of models", models.length, 0, MOST_MODELS);
  for (const origin of at ?? []) checkNumber("An origin", origin);
  if (at?.length && origins !== undefined) throw new InputError("Give either the origins or their number, not both.");
  for (const name of models) if (name !== METHOD) findModel(name);
  if (measure === undefined) {
    if (closingMarks?.length) throw new InputError("Closing marks are for a backtest of cases. Add --measure backlog.");
    return;
  }
  if (!DESK_MEASURES.includes(measure))
    throw new InputError(`A backtest cannot count "${measure}". Use ${DESK_MEASURES.join(", ")}.`);
  if (models.length > 0) throw new InputError(`A backtest of ${measure} takes no models. Leave out --model.`);
}

/** Forecasts from rolling origins, each from what had come by then, scored against what came and beside baselines. */
export async function backtest(
  data: EventLog,
  request: BacktestRequest,
  { signal, onProgress }: JobControl = {},
): Promise<Backtest> {
  const plan = planOf(data, request);
  const parts: BacktestPart[] = [];
  for (const index of plan.parts.keys()) {
    const report = (done: number, total: number): void =>
      onProgress?.(Math.round((100 * (index + done / total)) / plan.parts.length), 100);
    parts.push(await runPart(data, request, plan, index, { signal, onProgress: report }));
  }
  return combineBacktestParts(parts);
}

/** The number of parts that a backtest falls into. They can be computed in any order, on any machines. */
export function planBacktest(data: EventLog, request: BacktestRequest): number {
  return planOf(data, request).parts.length;
}

export async function backtestPart(
  data: EventLog,
  request: BacktestRequest,
  index: number,
  control: JobControl = {},
): Promise<BacktestPart> {
  return runPart(data, request, planOf(data, request), index, control);
}

/** Puts together all the parts of one backtest, given in any order. */
export function combineBacktestParts(parts: BacktestPart[]): Backtest {
  const ordered = parts.toSorted((a, b) => a.index - b.index);
  const { clock, horizon, measure, models, notes } = ordered[0];
  const forecaster = measure ? DESK_METHOD : METHOD;
  const trials = ordered.flatMap((part) => part.trials);
  return {
    clock,
    horizon,
    ...(measure && { measure }),
    method: forecaster,
    forecasts: forecastsOf(trials, forecaster),
    models: models.map((method) => {
      const csep = trials.flatMap((trial) =>
        trial.method === method && trial.csep ? { at: trial.at, ...trial.csep } : [],
      );
      return { method, forecasts: forecastsOf(trials, method), ...(csep.length > 0 && { csep }) };
    }),
    ...scoreMethods(trials, [forecaster, ...models]),
    notes,
    warnings: [...new Set(ordered.flatMap((part) => part.warnings))],
  };
}

async function runPart(
  data: EventLog,
  request: BacktestRequest,
  plan: Plan,
  index: number,
  control: JobControl,
): Promise<BacktestPart> {
  const { whole, models, notes, warnings } = plan;
  const { model, origins } = plan.parts[index];
  const { clock } = data;
  const { horizon, measure, samples, seed = 0, covariatesAhead } = request;
  const levels = checkedLevels(request.levels ?? DEFAULT_LEVELS);
  const head = { index, clock, horizon, models, notes };
  if (measure)
    return {
      ...head,
      measure,
      trials: await tryDesk(data, origins, { ...request, measure, levels }, control),
      warnings,
    };
  if (model) {
    const tried = await tryModel(model, { data, whole, origins }, { ...request, levels }, control);
    return { ...head, trials: tried.trials, warnings: [...warnings, ...tried.warnings] };
  }
  const holidays = await holidaysOf(clock);
  const pace = pacer(control.signal);
  const trials: Trial[] = [];
  for (const [done, origin] of origins.entries()) {
    await pace();
    trials.push(
      ...tryOrigin(whole, data.sequences, origin, { clock, holidays, horizon, samples, seed, levels, covariatesAhead }),
    );
    control.onProgress?.(done + 1, origins.length);
  }
  return { ...head, trials, warnings };
}

function planOf(data: EventLog, request: BacktestRequest): Plan {
  checkBacktestRequest(request);
  const whole = poolSequences(data);
  const { origins, warnings } = originsOf(whole, data, request);
  const models = [...new Set(request.models)].filter((name) => name !== METHOD);
  const cut = (least: number): number[][] => {
    const size = Math.max(least, Math.ceil(origins.length / MOST_PARTS));
    return Array.from({ length: Math.ceil(origins.length / size) }, (_, part) =>
      origins.slice(part * size, (part + 1) * size),
    );
  };
  const parts = [
    ...cut(request.measure ? MODEL_PART : FORECASTER_PART).map((some) => ({ origins: some })),
    ...models.flatMap((model) =>
      cut(isFittedOnce(model) ? origins.length : MODEL_PART).map((some) => ({ model, origins: some })),
    ),
  ];
  const notes = models.map((model) =>
    isFittedOnce(model)
      ? `${model} was fitted once, to what preceded the first origin, and read the later events only as history.`
      : `${model} was fitted afresh at each origin, to all that preceded it.`,
  );
  if (request.measure) notes.push(DESK_NOTES[request.measure]);
  else if (data.sequences.length > 1)
    notes.push(`The counts are of all ${counted(data.sequences.length, "sequence")} together, taken as one stream.`);
  warnings.push(...describeUnreadInputs(data, models, request));
  return { whole, models, parts, notes, warnings };
}

function originsOf(
  whole: PooledStream,
  { clock }: EventLog,
  request: BacktestRequest,
): { origins: number[]; warnings: string[] } {
  const { horizon, at, origins: count } = request;
  const layout = count === undefined ? "spread" : "all";
  const wanted = at?.length
    ? [...new Set(at)].sort((a, b) => a - b)
    : chooseOrigins(whole, clock, { horizon, count: count ?? DEFAULT_ORIGINS, layout, skipped: whole.unobserved });
  if (wanted.length === 0) {
    throw new InputError(
      `The data are too short for a backtest at a horizon of ${formatDuration(horizon, clock)}: it needs ten events and a ` +
        "horizon before the first origin, and a horizon after it. Shorten the horizon.",
    );
  }
  const objections = wanted.map((origin) => objectionTo(origin, whole, clock, horizon));
  const origins = wanted.filter((_, index) => !objections[index]);
  const first = objections.findIndex((objection) => objection !== undefined);
  const example =
    first < 0 ? "" : `The origin ${describeTime(wanted[first], clock)} cannot be scored. ${objections[first]}`;
  if (origins.length === 0) throw new InputError(example);
  const warnings = [
    first >= 0 && `Left out ${wanted.length - origins.length} of the ${wanted.length} origins. ${example}`,
    count !== undefined &&
      wanted.length < count &&
      `The data have room for only ${wanted.length} of the ${count} origins.`,
    origins.length < FEW_ORIGINS &&
      `With only ${counted(origins.length, "origin")}, the scores may owe much to chance.`,
  ];
  return { origins, warnings: warnings.filter((warning) => warning !== false) };
}

function objectionTo(
  origin: number,
  whole: PooledStream,
  clock: EventLog["clock"],
  horizon: number,
): string | undefined {
  if (origin + horizon > whole.end + 1e-9 * horizon) {
    return `Its horizon passes the end of the data, ${describeTime(whole.end, clock)}. If recording went on after that, pass --end.`;
  }
  if (touchesSpans(whole.unobserved, origin, origin + horizon)) return "Part of its horizon went unobserved.";
  return refusalOf(streamUntil(whole, origin), { clock, horizon, origin });
}
