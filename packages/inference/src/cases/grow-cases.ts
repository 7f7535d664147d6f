import type { Model } from "@aftershock/process";
import { growPaths } from "../forecasting/grow-paths";
import type { Growth } from "../forecasting/growth";

/** As `growPaths` from an empty history, for a model with ends: each case opens at once, as the training cases did. */
export async function growCases(model: Model, growth: Growth): Promise<Int32Array> {
  const { openings = [] } = model.ends?.stages ?? {};
  const start = growth.history.window?.start ?? 0;
  const opened = Array.from({ length: growth.paths }, () => growth.random.categorical(openings));
  const stopped: number[] = [];
  for (const mark of new Set(opened)) {
    const paths = [...opened.keys()].filter((path) => opened[path] === mark);
    const first = { waits: new Float64Array(1), marks: Int32Array.of(mark) };
    for (const path of paths) growth.onEvent(path, 0, first, 0);
    if (growth.mostEvents === 1) {
      stopped.push(...paths);
      continue;
    }
    const capped = await growPaths(model, {
      ...growth,
      history: { id: "", times: Float64Array.of(start), marks: first.marks },
      paths: paths.length,
      mostEvents: growth.mostEvents - 1,
      onEvent: (path, offset, events, index) => growth.onEvent(paths[path], offset, events, index),
    });
    stopped.push(...Array.from(capped, (path) => paths[path]));
  }
  return Int32Array.from(stopped);
}
