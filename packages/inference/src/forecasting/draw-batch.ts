import type { Random } from "@aftershock/base";
import type { Model } from "@aftershock/process";
import type { History } from "../prediction/histories";
import { type Growth, growPaths, PathRecord } from "./grow-paths";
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

export interface BatchSettings extends Pick<Growth, "paths" | "horizon" | "mostEvents" | "pace"> {
  /** How many of the paths to return whole. */
  kept: number;
  markFans: boolean;
  boundaries?: number[];
  random: Random;
  onEvent?(path: number, offset: number, mark: number): void;
}

export async function drawBatch(model: Model, history: History, settings: BatchSettings): Promise<ForecastBatch> {
  const { events, from } = history;
  const { horizon, markFans, boundaries } = settings;
  const counter = new PathCounter({ from, horizon, marks: model.marks, markFans, boundaries }, settings.paths);
  const records = Array.from({ length: settings.kept }, () => new PathRecord());
  const capped = await growPaths(model, {
    ...settings,
    ...startOf(history),
    onEvent(path, offset, drawn, index) {
      counter.add(path, offset, drawn.marks[index]);
      records[path]?.add(from + offset, drawn, index);
      settings.onEvent?.(path, offset, drawn.marks[index]);
    },
  });
  const paths = records.map(({ times, marks, positions, magnitudes }) => ({
    times,
    marks: marks.map((mark) => model.marks[mark]),
    ...(positions && { positions }),
    ...(magnitudes && { magnitudes }),
  }));
  return { sequence: events.id, from, boundaries, ...counter.counted(), paths, cappedPaths: capped.length };
}

/** Quiet time counts from the last event as the model sees it, so that the model's calendar is the forecast's. */
export function startOf({ events, from, elapsed }: History): Pick<Growth, "history" | "elapsed" | "drawsParameters"> {
  const last = events.times.at(-1);
  return { history: events, elapsed: last === undefined ? elapsed : Math.max(0, from - last), drawsParameters: true };
}
