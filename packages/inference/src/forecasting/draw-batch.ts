import type { Random } from "@aftershock/base";
import type { Model } from "@aftershock/process";
import type { MagnitudePlan } from "../magnitudes/plan";
import type { History } from "../prediction/histories";
import { growPaths, PathRecord } from "./grow-paths";
import type { Growth } from "./growth";
import type { Observed } from "./observed";
import { type CountedPaths, PathCounter } from "./path-counts";
import type { SamplePath } from "./results";

/** One batch of one sequence's paths. */
export interface ForecastBatch extends CountedPaths {
  sequence: string;
  from: number;
  boundaries?: number[];
  paths: SamplePath[];
  cappedPaths: number;
  /** In a sequence's first batch alone. */
  observed?: Observed;
}

export interface BatchSettings extends Pick<Growth, "paths" | "horizon" | "mostEvents" | "pace" | "drawsParameters"> {
  /** How many of the paths to return whole. */
  kept: number;
  markFans: boolean;
  boundaries?: number[];
  magnitudes?: MagnitudePlan;
  random: Random;
  onEvent?(path: number, offset: number, mark: number): void;
}

export async function drawBatch(model: Model, history: History, settings: BatchSettings): Promise<ForecastBatch> {
  const { events, from } = history;
  const { horizon, markFans, boundaries, magnitudes } = settings;
  const counter = new PathCounter(
    { from, horizon, marks: model.marks, markFans, boundaries, magnitudes },
    settings.paths,
  );
  const records = Array.from({ length: settings.kept }, () => new PathRecord());
  const capped = await growPaths(model, {
    ...settings,
    ...startOf(history),
    placedPaths: settings.kept,
    onEvent(path, offset, drawn, index) {
      counter.add(path, offset, drawn.marks[index]);
      if (drawn.magnitudes) counter.addMagnitude(path, drawn.magnitudes[index]);
      records[path]?.add(from + offset, drawn, index);
      settings.onEvent?.(path, offset, drawn.marks[index]);
    },
  });
  const paths = records.map((record) => record.named(model.marks));
  return { sequence: events.id, from, boundaries, ...counter.counted(), paths, cappedPaths: capped.length };
}

/** Quiet time counts from the last event as the model sees it, so that the model's calendar is the forecast's. */
export function startOf({
  events,
  from,
  elapsed,
  hasEnded,
}: History): Pick<Growth, "history" | "elapsed" | "hasEnded" | "isForecast"> {
  const last = events.times.at(-1);
  return {
    history: events,
    elapsed: last === undefined ? elapsed : Math.max(0, from - last),
    hasEnded,
    isForecast: true,
  };
}
