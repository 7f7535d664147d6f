import { checkNumber, checkSeed, checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import { countBefore, type EventLog, type EventSequence, observedPieces } from "@aftershock/events";
import { mean, standardDeviation } from "@aftershock/numerics";
import { checkTimeUnit, type Model, prepareLog, type ScoredEvents, scoredEvents } from "@aftershock/process";
import { remembered } from "../prediction/histories";
import { scoreNextEvents, scoreWindow } from "./case-scores";
import { drawFutures, type Future } from "./futures";
import type { ForecastMetricName } from "./metric-descriptions";

export const MOST_NEXT_EVENTS = 1000;
const PATHS = 30;
/** With fewer sequences than this, each gives several forecasts of its next events. */
const ENOUGH_SEQUENCES = 30;
/** How many forecasts to aim for, where a sequence gives several. */
const AIMED_FORECASTS = 400;
const MOST_WINDOW_EVENTS = 20_000;

export interface ForecastScoring {
  /** Hide this many events at the end of each sequence, and forecast them. */
  events?: number;
  /** Forecast windows of this length, from random starts. */
  horizon?: number;
  seed?: number;
  skipUnknownMarks?: boolean;
}

/** Means over some forecasts. */
export interface ForecastScores {
  forecasts: number;
  /** The paths drawn for each. */
  paths: number;
  metrics: Partial<Record<ForecastMetricName, number>>;
  /** Over the sequences, or over the forecasts where sequences are few. Empty for one forecast. */
  standardErrors: Partial<Record<ForecastMetricName, number>>;
}

export interface ScoredForecasts {
  nextEvents?: ForecastScores & { events: number };
  window?: ForecastScores & { horizon: number };
  warnings: string[];
}

/** One forecast to score: it knows the first `seen` events of its sequence, and must give those up to `end`. */
interface Case {
  sequence: EventSequence;
  seen: number;
  end: number;
  from: number;
}

type CaseScores = Partial<Record<ForecastMetricName, number>>;

export function checkForecastScoring({ events, horizon, seed }: ForecastScoring): void {
  checkWholeNumber("The number of events to forecast", events, 1, MOST_NEXT_EVENTS);
  checkNumber("The horizon", horizon, "a positive length of time", (time) => time > 0);
  checkSeed(seed);
}

/** Scores a model's forecasts of several events at once, by the published protocols. It takes a log as it was read. */
export async function scoreForecasts(
  model: Model,
  data: EventLog,
  request: ForecastScoring,
  { signal, onProgress }: JobControl = {},
): Promise<ScoredForecasts> {
  checkForecastScoring(request);
  const { events, horizon, seed = 0 } = request;
  const result: ScoredForecasts = { warnings: [] };
  if (events === undefined && horizon === undefined) return result;
  checkTimeUnit(model, data);
  const scored = scoredEvents(observedPieces(prepareLog(model, data, request.skipUnknownMarks).log));
  const pace = pacer(signal);
  let capped = 0;
  const scoreAll = async (
    cases: Case[],
    limits: { horizon: number; mostEvents: number },
    score: (futures: Future[], truth: Future) => CaseScores,
  ): Promise<ForecastScores> => {
    const scores: CaseScores[] = [];
    for (const [index, { sequence, seen, end, from }] of cases.entries()) {
      const history = remembered(model, sequence, seen, seen);
      const elapsed = from - (sequence.times[seen - 1] ?? sequence.window?.start ?? from);
      const growth = { ...limits, history, elapsed, paths: PATHS, random: new Random(seed, index), pace };
      const futures = await drawFutures(model, growth);
      const times = Array.from(sequence.times.subarray(seen, end), (time) => time - from);
      if (limits.horizon < Infinity) capped += futures.filter((each) => each.times.length >= limits.mostEvents).length;
      scores.push(score(futures, { times, marks: Array.from(sequence.marks.subarray(seen, end)) }));
      onProgress?.(index + 1, cases.length);
    }
    return summarize(cases, scores);
  };

  if (events !== undefined) {
    const cases = lastEventsCases(scored, events, result.warnings);
    const scores = await scoreAll(cases, { horizon: Infinity, mostEvents: events }, (futures, truth) =>
      scoreNextEvents(futures, truth, model.marks.length),
    );
    if (scores.metrics.timeCrps === undefined) {
      result.warnings.push(
        `Some paths ended before ${events} events, so the scores that need all of them are left out.`,
      );
    }
    result.nextEvents = { events, ...scores };
  }
  if (horizon !== undefined) {
    const cases = windowCases(scored, horizon, new Random(seed), result.warnings);
    const busiest = cases.reduce((most, { seen, end }) => Math.max(most, end - seen), 0);
    checkWholeNumber("The number of events in a window", busiest, 0, MOST_WINDOW_EVENTS / 2);
    const mostEvents = Math.min(MOST_WINDOW_EVENTS, 100 + 10 * busiest);
    const scores = await scoreAll(cases, { horizon, mostEvents }, (futures, truth) =>
      scoreWindow(futures, truth, horizon, model.marks.length),
    );
    if (capped > 0) {
      result.warnings.push(
        `${capped} paths were stopped at ${mostEvents} events, so the windows' scores are too kind.`,
      );
    }
    result.window = { horizon, ...scores };
  }
  return result;
}

function lastEventsCases({ sequences, spans }: ScoredEvents, events: number, warnings: string[]): Case[] {
  const blocks = sequences.map(({ times }, index) => Math.floor((times.length - spans[index].first) / events));
  const usable = blocks.filter((count) => count > 0).length;
  if (usable === 0) throw new InputError(`No sequence has ${events} events to hide. Forecast fewer.`);
  if (usable < blocks.length) {
    warnings.push(`${blocks.length - usable} of ${blocks.length} sequences are too short to hide ${events} events.`);
  }
  const each = usable < ENOUGH_SEQUENCES ? Math.ceil(AIMED_FORECASTS / usable) : 1;
  return sequences.flatMap((sequence, index) => {
    const count = Math.min(each, blocks[index]);
    return Array.from({ length: count }, (_, block) => {
      const end = sequence.times.length - events * Math.floor((block * blocks[index]) / count);
      const seen = end - events;
      return { sequence, seen, end, from: Math.max(sequence.times[seen - 1] ?? -Infinity, spans[index].start) };
    });
  });
}

/** A window starts at least its length after the scored time does, and ends within it. Starts are stratified. */
function windowCases({ sequences, spans }: ScoredEvents, length: number, random: Random, warnings: string[]): Case[] {
  const room = spans.map(({ start, end }) => end - start - 2 * length);
  const usable = room.filter((time) => time >= 0).length;
  if (usable === 0) throw new InputError("No sequence lasts twice the horizon. Give a shorter one.");
  if (usable < room.length) {
    warnings.push(`${room.length - usable} of ${room.length} sequences last less than twice the horizon.`);
  }
  return sequences.flatMap((sequence, index) => {
    const apart = Math.max(1, Math.floor(room[index] / length));
    const count = room[index] < 0 ? 0 : Math.min(apart, Math.ceil(AIMED_FORECASTS / usable));
    return Array.from({ length: count }, (_, stratum) => {
      const from = spans[index].start + length + (room[index] * (stratum + random.uniform())) / count;
      const [seen, end] = [from, from + length].map((time) => countBefore(sequence.times, time, true));
      return { sequence, seen, end, from };
    });
  });
}

function summarize(cases: Case[], scores: CaseScores[]): ForecastScores {
  const bySequence = new Map<EventSequence, number[]>();
  for (const [index, { sequence }] of cases.entries()) {
    bySequence.set(sequence, [...(bySequence.get(sequence) ?? []), index]);
  }
  const groups = bySequence.size < ENOUGH_SEQUENCES ? cases.map((_, index) => [index]) : [...bySequence.values()];
  const summary: ForecastScores = { forecasts: cases.length, paths: PATHS, metrics: {}, standardErrors: {} };
  for (const name of Object.keys(scores[0]) as ForecastMetricName[]) {
    const values = groups.map((group) => mean(group.map((index) => scores[index][name] ?? Number.NaN)));
    if (!values.every(Number.isFinite)) continue;
    summary.metrics[name] = mean(values);
    if (values.length > 1) summary.standardErrors[name] = standardDeviation(values) / Math.sqrt(values.length);
  }
  return summary;
}
