import { InputError, type JobControl } from "@aftershock/base";
import { ChangePointSearch, datedChangePoints, findChangePoints } from "@aftershock/changepoints";
import { describeLog, detectEnds, type EventData, type EventLog, formatTime, summarizeLog } from "@aftershock/events";
import {
  checkForecastRequest,
  DEFAULT_MODEL,
  datedCases,
  type EndsRequest,
  type FitHooks,
  type FitJobRequest,
  type FitRequest,
  type FitSummary,
  type FittedModel,
  fit,
  forecastCases,
  METRICS,
  predict,
} from "@aftershock/inference";
import { findModel } from "@aftershock/process";
import { forecastOutlook, longestSequences } from "./outlook";
import type { Analysis } from "./results";

export interface AnalysisRequest extends FitJobRequest {
  /** How far to forecast, on the clock of the data. By default the time that about a tenth of the events take. */
  horizon?: number;
}

/** The seconds that `auto` gets in an analysis, unless the options say otherwise. */
const ANALYSIS_BUDGET = 60;
const LISTED_CASES = 20;
const FALSE_ALARM_RATE = 0.05;

/** Fits a model, checks its fit, searches for changes and forecasts. Throws `InputError` if no model can be fitted. */
export async function analyze(
  data: EventData,
  { horizon, ...request }: AnalysisRequest = {},
  hooks: FitHooks & JobControl = {},
): Promise<Analysis> {
  checkHorizon({ horizon });
  const { model, summary } = await fit(data, { ...request, ...analysisFitRequest(request) }, hooks);
  try {
    return await analyzeFitted(data.log, model, summary, { horizon, seed: summary.seed }, hooks);
  } finally {
    model.process.dispose();
  }
}

export function analysisFitRequest({
  model = DEFAULT_MODEL,
  options,
  ends,
}: FitRequest & EndsRequest): FitRequest & EndsRequest {
  const budgeted = findModel(model).selectsModels ? { budget: ANALYSIS_BUDGET, ...options } : options;
  return { model, options: budgeted, detectEnds: ends === undefined };
}

export function checkHorizon({ horizon }: { horizon?: number }): void {
  if (horizon !== undefined) checkForecastRequest({ horizon });
}

/** The parts that follow the fit. One that the data do not allow is left out, with a warning. */
export async function analyzeFitted(
  log: EventLog,
  model: FittedModel,
  { scores: _, ...summary }: FitSummary,
  { horizon, seed }: { horizon?: number; seed: number },
  control: JobControl,
): Promise<Analysis> {
  const { clock } = log;
  const warnings = [...summary.warnings];
  async function optional<Part extends { warnings: string[] }>(
    name: string,
    make: () => Promise<Part>,
  ): Promise<Part | null> {
    try {
      const part = await make();
      warnings.push(...part.warnings);
      return part;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`The ${name} is left out. ${error.message}`);
      return null;
    }
  }
  const desk = { horizon, seed, limit: LISTED_CASES, closingMarks: summary.ends?.closingMarks };
  // The desk learns from all the cases, where the model has seen its training part alone.
  const cases =
    model.ends || detectEnds(log) ? await optional("list of cases", () => forecastCases(log, desk, control)) : null;
  const [leading] = cases ? cases.cases.map(({ sequence }) => sequence) : longestSequences(log);
  const changes = await optional("search for changes", () => searchChanges(log, seed, control));
  const next =
    leading === undefined
      ? null
      : await optional("prediction", async () => predict(model, log, { sequences: [leading], at: cases?.desk?.from }));
  const forecast = await optional("forecast", () => forecastOutlook(log, model, { horizon, seed, cases }, control));
  return {
    clock,
    data: { ...describeLog(log), counts: countsOverTime(log) },
    fit: summary,
    metrics: [...METRICS],
    changes: changes && datedChangePoints(changes, clock),
    next: next?.predictions[0] ?? null,
    forecast,
    ...(cases && { cases: datedCases(cases) }),
    warnings: [...new Set(warnings)],
  };
}

/** Dated sequences share the calendar, and are searched as one. Those searched apart share the false-alarm rate. */
function searchChanges(log: EventLog, seed: number, control: JobControl): ReturnType<typeof findChangePoints> {
  const request = { sequences: log.clock.kind === "date" ? "joint" : "auto", seed } as const;
  const falseAlarmRate = FALSE_ALARM_RATE / new ChangePointSearch(log, request).timelines;
  return findChangePoints(log, { ...request, falseAlarmRate }, control);
}

function countsOverTime(log: EventLog): Analysis["data"]["counts"] {
  const { events, rate } = summarizeLog(log, { bins: 100, maxEvents: 1 });
  const edge = (bin: number): number | string => formatTime(rate.start + bin * rate.width, log.clock);
  return events === 0
    ? []
    : rate.counts[0].map((_, bin) => ({
        start: edge(bin),
        end: edge(bin + 1),
        events: rate.counts.reduce((sum, ofMark) => sum + ofMark[bin], 0),
      }));
}
