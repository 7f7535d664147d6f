import type { Random } from "@aftershock/base";
import type { SpaceLaw, Waits } from "@aftershock/process";
import { type Tensor, tf } from "@aftershock/tensor";
import type { Head } from "../neural/network";
import { type Columns, type Frame, toColumns } from "./frame";
import { inSlices, type LocatedEvents, locatedEvents } from "./located-events";

/** The law of the next position given its wait and mark, in standard coordinates. */
export interface Places<State> {
  /** [events]. It can be differentiated. */
  logDensities(state: State, events: LocatedEvents): Tensor;
  /** The same for scores, where training's is an approximation. */
  exactLogDensities?(state: State, events: LocatedEvents): ArrayLike<number>;
  means(state: State, queries: LocatedEvents): number[][];
  draw(state: State, queries: LocatedEvents, random: Random): number[][];
}

const QUERIES_PER_SLICE = 512;

/** A head for times and marks, joined with a law of positions. */
export function placedHead<State>(timing: Head<State>, places: Places<State>, frame: Frame): Head<State> {
  const exactly = (state: State, events: LocatedEvents): ArrayLike<number> =>
    places.exactLogDensities?.(state, events) ?? places.logDensities(state, events).dataSync();

  const spaceLaw = (state: State, stateRows: Int32Array): SpaceLaw => {
    const answer = <Item>(
      at: Waits,
      marks: Int32Array,
      positions: Columns,
      of: (slice: LocatedEvents) => ArrayLike<Item>,
    ): Item[] => {
      const items: Item[] = [];
      const queries = { rows: at.rows.map((row) => stateRows[row]), waits: at.waits, marks, positions };
      inSlices(queries, QUERIES_PER_SLICE, (slice) => tf.tidy(() => void items.push(...Array.from(of(slice)))));
      return items;
    };
    const restore = (points: number[][]): Columns => frame.restore(toColumns(points, frame.dimensions));
    return {
      logDensity: (at, marks, positions) =>
        Float64Array.from(
          answer(at, marks, frame.standardise(positions), (slice) => exactly(state, slice)),
          (value) => value - frame.logVolume,
        ),
      mean: (at, marks) => restore(answer(at, marks, [], (slice) => places.means(state, slice))),
      sample: (at, marks, random) => restore(answer(at, marks, [], (slice) => places.draw(state, slice, random))),
    };
  };

  return {
    logLikelihood(state, targets, sampling) {
      const inTime = timing.logLikelihood(state, targets, sampling);
      const located = locatedEvents(targets);
      if (located.rows.length === 0) return inTime;
      const events = { ...located, positions: frame.standardise(located.positions) };
      const inSpace =
        sampling.isValidation && places.exactLogDensities
          ? tf.tensor1d(Float32Array.from(exactly(state, events)))
          : places.logDensities(state, events);
      return tf.add(inTime, tf.sub(tf.sum(inSpace), events.rows.length * frame.logVolume));
    },
    law: (state, rows) => ({ ...timing.law(state, rows), space: spaceLaw(state, rows) }),
  };
}
