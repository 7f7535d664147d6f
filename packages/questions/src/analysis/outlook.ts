import type { JobControl } from "@aftershock/base";
import {
  type Clock,
  type EventLog,
  findCompleteness,
  type PeriodName,
  timeRange,
  UNIT_MILLISECONDS,
} from "@aftershock/events";
import {
  type Cases,
  type DatedForecasts,
  datedDataForecasts,
  datedForecasts,
  type FittedModel,
  forecast,
  forecastData,
  sequenceInProgress,
} from "@aftershock/inference";
import { usualMagnitudes } from "../magnitudes/usual-magnitudes";
import { suggestHorizon } from "./horizon";

const FORECAST_SEQUENCES = 4;
const SAMPLES = 500;
/** A horizon is divided into the longest periods of which it holds this many. */
const LEAST_PERIODS = 4;
const MOST_PERIODS = 200;
const PERIOD_HOURS: [PeriodName, number][] = [
  ["month", 730],
  ["week", 168],
  ["day", 24],
  ["hour", 1],
];

/** The ids of the sequences with the most events, the longest first. */
export function longestSequences({ sequences }: EventLog): string[] {
  const longest = sequences.toSorted((a, b) => b.times.length - a.times.length).slice(0, FORECAST_SEQUENCES);
  return longest.map(({ id }) => id);
}

/**
 * The forecast of an analysis. A stream gets the forecaster that needs no model. Several sequences of plain numbers are
 * separate trials that share no calendar, and the fitted model forecasts the longest few. So does a model that
 * adapts to aftershocks, while a sequence of them is in progress. Of cases, the riskiest open ones are forecast.
 */
export async function forecastOutlook(
  log: EventLog,
  model: FittedModel,
  { horizon, seed, cases }: { horizon?: number; seed: number; cases: Cases | null },
  control: JobControl,
): Promise<DatedForecasts> {
  const { clock } = log;
  const open = cases?.cases.slice(0, FORECAST_SEQUENCES).map(({ sequence }) => sequence) ?? [];
  const sequences = open.length > 0 ? open : longestSequences(log);
  const desk = cases?.desk ?? undefined;
  const isStream = clock.kind === "date" || log.sequences.length === 1 || desk !== undefined;
  const counted = isStream ? log.sequences : log.sequences.filter(({ id }) => id === sequences[0]);
  const completeness = findCompleteness(log);
  const magnitudes = completeness && usualMagnitudes(completeness);
  const request = {
    horizon: horizon ?? (cases?.desk ? cases.horizon : suggestHorizon(counted, clock)),
    at: desk?.from,
    sequences,
    seed,
    samples: SAMPLES,
    paths: 0,
    magnitudes,
  };
  const canAdapt = model.process.futures !== undefined && log.sequences.length === 1;
  const adapts = canAdapt && sequenceInProgress(log, timeRange(log)?.end ?? 0, request.horizon) !== undefined;
  if (!isStream || adapts) return datedForecasts(await forecast(model, log, request, control));
  return datedDataForecasts(await forecastData(log, { ...request, by: periodFor(request.horizon, clock) }, control));
}

function periodFor(horizon: number, clock: Clock): PeriodName | undefined {
  if (clock.kind === "number") return undefined;
  const hours = (horizon * UNIT_MILLISECONDS[clock.unit]) / UNIT_MILLISECONDS.hour;
  return PERIOD_HOURS.find(([, length]) => hours >= LEAST_PERIODS * length && hours <= MOST_PERIODS * length)?.[0];
}
