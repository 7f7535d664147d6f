// The record of forecasts that were really made in advance, as opposed to those of a backtest.

import type { EventLog } from "@aftershock/events";
import { countBetween, poolSequences, streamUntil, touchesSpans } from "../data-forecast/pooled-stream";
import { logRecordedUntil } from "../forecasting/observed";
import { DEFAULT_LEVELS } from "../prediction/results";
import { BASELINES, baselinesAt } from "./baselines";
import type { BacktestForecast, BacktestScore } from "./results";
import { scoreMethods, scoreTrial } from "./scores";

type Count = BacktestForecast["count"];

const RECENT_EVENTS = 200_000;
const RECENT_SHARE = 0.5;
/** This many of the longest gaps are passed over, since they may be earlier outages. */
const OUTAGES = 2;

/** The events in (start, end] of some sequences, or with none of all. Times are numbers on the data's clock. */
export interface CountedSpan {
  start: number;
  end: number;
  sequences: string[];
}

export interface IssuedForecast extends CountedSpan {
  /** Forecasts with one label are also scored apart from the others. */
  label: string;
  count: Count;
  baselines: Record<string, Count>;
}

/** `open`: its period has not passed. `waiting`: it has, but the data may not reach so far. */
export type ForecastState = "scored" | "open" | "waiting" | "unobserved";

export interface LiveRecord {
  /** For each forecast, in their order. */
  outcomes: { state: ForecastState; observed: number | null; loss: number | null }[];
  /** All the forecasts under the name `ALL_FORECASTS`, then each label's if there are several, then the baselines. */
  scores: (BacktestScore & { forecasts: number })[];
  bestBaseline: string | null;
}

export const ALL_FORECASTS = "schedule";

/** What the baselines say of a span, from the events up to its start. */
export function baselinesOf(data: EventLog, { start, end, sequences }: CountedSpan): Record<string, Count> {
  const stream = streamUntil(poolSequences(only(data, sequences)), start);
  const baselines = baselinesAt(stream, data.clock, start, end - start);
  return Object.fromEntries(BASELINES.map((name) => [name, baselines[name]([...DEFAULT_LEVELS])]));
}

/** The longest time without an event that is usual in the later part of the data, such as a weekend. */
export function longestUsualGap(data: EventLog): number {
  const { times, unobserved } = poolSequences(data);
  const count = Math.min(RECENT_EVENTS, Math.max(100, Math.ceil(RECENT_SHARE * times.length)));
  const recent = times.subarray(-count);
  const gaps = recent
    .subarray(1)
    .map((time, index) => (touchesSpans(unobserved, recent[index], time) ? 0 : time - recent[index]))
    .sort();
  return gaps.at(-1 - OUTAGES) || (gaps.at(-1) ?? 0);
}

/**
 * Scores forecasts against the data as they are now, so late events and corrections count. A period is scored once the
 * data reach its end, or once it has passed by the clock, `now`, and the quiet at its end is no longer than usual.
 */
export function scoreIssued(data: EventLog, forecasts: IssuedForecast[], now = -Infinity): LiveRecord {
  const recordedUntil = logRecordedUntil(data);
  const usualGap = forecasts.some(({ end }) => end > recordedUntil && end <= now) ? longestUsualGap(data) : 0;
  const streams = new Map<string, Float64Array>();
  const stateOf = ({ start, end }: CountedSpan): ForecastState => {
    if (touchesSpans(data.unobserved ?? [], start, end)) return "unobserved";
    if (end <= recordedUntil) return "scored";
    if (end > now) return "open";
    return end - recordedUntil <= usualGap ? "scored" : "waiting";
  };
  const levels = [...DEFAULT_LEVELS];
  const judged = forecasts.map((forecast) => {
    const state = stateOf(forecast);
    if (state !== "scored") return { state, label: forecast.label, trials: [] };
    const key = JSON.stringify(forecast.sequences);
    const times = streams.get(key) ?? poolSequences(only(data, forecast.sequences)).times;
    streams.set(key, times);
    const head = { at: forecast.start, observed: countBetween(times, forecast.start, forecast.end) };
    const trials = [
      scoreTrial({ ...head, method: ALL_FORECASTS, kind: "model" }, () => forecast.count, levels, levels),
      ...BASELINES.map((method) =>
        scoreTrial({ ...head, method, kind: "baseline" }, () => forecast.baselines[method], levels, levels),
      ),
    ];
    return { state, label: forecast.label, trials };
  });
  const outcomes = judged.map(({ state, trials: [own] }) => ({
    state,
    observed: own?.observed ?? null,
    loss: own?.loss ?? null,
  }));
  const scored = judged.filter(({ state }) => state === "scored");
  if (scored.length === 0) return { outcomes, scores: [], bestBaseline: null };

  const scoresOf = (some: typeof scored) => {
    const { scores, bestBaseline } = scoreMethods(
      some.flatMap(({ trials }) => trials),
      [ALL_FORECASTS],
    );
    return { scores: scores.map((score) => ({ ...score, forecasts: some.length })), bestBaseline };
  };
  const {
    scores: [whole, ...baselines],
    bestBaseline,
  } = scoresOf(scored);
  const labels = [...new Set(scored.map(({ label }) => label))];
  const apart = labels.map((method) => ({
    ...scoresOf(scored.filter(({ label }) => label === method)).scores[0],
    method,
  }));
  return { outcomes, scores: [whole, ...(labels.length > 1 ? apart : []), ...baselines], bestBaseline };
}

function only(data: EventLog, ids: string[]): EventLog {
  const wanted = new Set(ids);
  return ids.length === 0 ? data : { ...data, sequences: data.sequences.filter(({ id }) => wanted.has(id)) };
}
