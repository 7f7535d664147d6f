import type { Model, NextEvents } from "@aftershock/process";
import { allRows, drawNext } from "@aftershock/process";
import { growFutures } from "./grow-futures";
import type { Growth } from "./growth";
import type { SamplePath } from "./results";

/** Simulates continuations of one history side by side. Returns the paths that stopped at `mostEvents`. */
export async function growPaths(model: Model, growth: Growth): Promise<Int32Array> {
  const { history, elapsed, horizon, mostEvents, random } = growth;
  if (growth.hasEnded) return new Int32Array(0);
  const isWhole = growth.isForecast && horizon < Infinity;
  const futures = isWhole && model.process.futures?.(history, elapsed, growth.drawsParameters === true);
  if (futures) return growFutures(futures, growth);
  const paths = model.process.branch(history, growth.paths, growth.drawsParameters ? random : undefined);
  try {
    let alive = allRows(growth.paths);
    let offsets = new Float64Array(growth.paths);
    for (let step = 0; ; step++) {
      const quiet = step === 0 ? elapsed : 0;
      const from = { rows: allRows(alive.length), waits: new Float64Array(alive.length).fill(quiet) };
      const limits = offsets.map((offset) => horizon - offset);
      const { queries, ...events } = drawNext(paths.law(), from, limits, random, model);
      const earlier = { alive, offsets };
      alive = queries.map((query) => earlier.alive[query]);
      offsets = events.waits.map((wait, index) => earlier.offsets[queries[index]] + (wait - quiet));
      for (let index = 0; index < alive.length; index++) growth.onEvent(alive[index], offsets[index], events, index);
      if (alive.length === 0 || step + 1 >= mostEvents) return alive;
      if (alive.length < earlier.alive.length) paths.keep(queries);
      paths.advance(events);
      await growth.pace();
    }
  } finally {
    paths.dispose();
  }
}

/** As `growPaths`, from an empty history, for a process that can draw a single path without a law at each step. */
export async function growOneByOne({ process }: Model, growth: Growth): Promise<Int32Array> {
  const stopped: number[] = [];
  const event = { waits: new Float64Array(1), marks: new Int32Array(1) };
  for (let path = 0; path < growth.paths; path++) {
    const next = process.draw?.(growth.history.window?.start ?? 0, growth.random);
    for (let count = 1, offset = 0; next; count++) {
      const { wait, mark } = next();
      offset += wait;
      if (!(offset <= growth.horizon && offset < Infinity)) break;
      event.waits[0] = wait;
      event.marks[0] = mark;
      growth.onEvent(path, offset, event, 0);
      if (count % 4096 === 0) await growth.pace();
      if (count < growth.mostEvents) continue;
      stopped.push(path);
      break;
    }
    await growth.pace();
  }
  return Int32Array.from(stopped);
}

/** The events of one path, gathered as they are drawn. */
export class PathRecord {
  readonly times: number[] = [];
  readonly marks: number[] = [];
  positions?: number[][];
  magnitudes?: number[];

  /** With its marks' names, and its times counted from `origin`. */
  named(markNames: string[], origin = 0): SamplePath {
    const { times, marks, positions, magnitudes } = this;
    return {
      times: times.map((time) => origin + time),
      marks: marks.map((mark) => markNames[mark]),
      ...(positions && { positions }),
      ...(magnitudes && { magnitudes }),
    };
  }

  add(time: number, { marks, positions, magnitudes }: NextEvents, index: number): void {
    this.times.push(time);
    this.marks.push(marks[index]);
    if (positions) {
      this.positions ??= positions.map(() => []);
      for (const [axis, column] of this.positions.entries()) column.push(positions[axis][index]);
    }
    if (magnitudes) {
      this.magnitudes ??= [];
      this.magnitudes.push(magnitudes[index]);
    }
  }
}
