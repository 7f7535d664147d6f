import type { Random } from "@aftershock/base";
import type { EventDetails } from "../../classical/state-process";
import { LONGEST_WAIT } from "../../neural/heads/query-slices";
import { EtasState, type PlaceQuery } from "../etas/state";
import type { LocatedEvents } from "../located-events";

/** In mean gaps. The network reads the rate that ETAS expects after each of these waits. */
const FEATURE_WAITS = [0.001, 0.03, 1, 30];
/** And how long the last wait was by the clock of ETAS, which shows when events are outrunning it. */
export const MEMORY_FEATURES: number = FEATURE_WAITS.length + 1;

/** What ETAS says of what really followed a step. A row of a table holds the features, and then these. */
export const OUTCOME = {
  logRate: MEMORY_FEATURES,
  compensator: MEMORY_FEATURES + 1,
  logTriggeredRate: MEMORY_FEATURES + 2,
  logDensity: MEMORY_FEATURES + 3,
} as const;
export const TABLE_WIDTH: number = MEMORY_FEATURES + 4;

const LEAST_LOG = -60;
/** In standard units. The network's own background is seldom thinner, so errors beside this do not show. */
const THIN_BACKGROUND = 0.01;

/** ETAS after one step. */
export interface Memory {
  state: EtasState;
  features: number[];
}

/** `compensator` is that of the wait which has just ended. */
export function memoryOf(state: EtasState, compensator = 1): Memory {
  const { meanGap } = state.values;
  const rates = FEATURE_WAITS.map((wait) => Math.log(state.totalRate(wait * meanGap) * meanGap) / 3);
  return { state, features: [...rates, Math.log(0.01 + Math.min(compensator, 100)) / 1.5 + 0.3] };
}

/** `wait` is in the data's units. */
export function nextMemory({ state }: Memory, wait: number, details?: EventDetails): Memory {
  return memoryOf(state.after(wait, 0, details), state.compensator(wait));
}

/** Per mean gap, after a wait in the data's units. */
export function logTriggeredRate(state: EtasState, wait: number): number {
  return Math.max(LEAST_LOG, Math.log(state.triggeredRate(wait) * state.values.meanGap));
}

/** Of each position, given that the event is triggered. */
export function logTriggeredDensities(queries: PlaceQuery[], tolerance?: number): number[] {
  const floors = queries.map(({ state }) => THIN_BACKGROUND * state.values.rate);
  return EtasState.triggeredAt(queries, floors, tolerance).map((rate, query) => {
    const whole = queries[query].state.triggeredRate(queries[query].wait);
    return whole > 0 ? Math.max(LEAST_LOG, Math.log(rate / whole)) : LEAST_LOG;
  });
}

/**
 * What ETAS knows at each row of some steps. Waits are in mean gaps. In training it is a table of what really followed,
 * and otherwise the states themselves. The fields are private so that TensorFlow.js does not search them for tensors.
 */
export class Recall {
  readonly #table: Float32Array;
  readonly #states?: EtasState[];

  static ofMemories(memories: Memory[]): Recall {
    const table = new Float32Array(memories.length * TABLE_WIDTH);
    // Rows of padding are holes, which `forEach` and `map` pass over.
    memories.forEach(({ features }, row) => {
      table.set(features, row * TABLE_WIDTH);
    });
    return new Recall(
      table,
      memories.map(({ state }) => state),
    );
  }

  constructor(table: Float32Array, states?: EtasState[]) {
    this.#table = table;
    this.#states = states;
  }

  /** [rows, MEMORY_FEATURES] */
  features(): Float32Array {
    const features = new Float32Array((this.#table.length / TABLE_WIDTH) * MEMORY_FEATURES);
    for (let cell = 0, from = 0; cell < features.length; from += TABLE_WIDTH) {
      for (let feature = 0; feature < MEMORY_FEATURES; feature++) features[cell++] = this.#table[from + feature];
    }
    return features;
  }

  outcomes(rows: Int32Array, column: number): Float32Array {
    if (this.#states) throw new Error("What followed each step is known only in training.");
    return Float32Array.from(rows, (row) => this.#table[row * TABLE_WIDTH + column]);
  }

  /** The state after a row, and a wait in the units that it takes. */
  at(row: number, wait = 0): { state: EtasState; wait: number } {
    const state = this.#states?.[row];
    if (!state) throw new Error("The states of ETAS are not kept in training.");
    return { state, wait: Math.min(wait, LONGEST_WAIT) * state.values.meanGap };
  }

  logTriggeredRates(rows: Int32Array, waits: Float64Array): Float32Array {
    if (!this.#states) return this.outcomes(rows, OUTCOME.logTriggeredRate);
    return Float32Array.from(rows, (row, query) => {
      const { state, wait } = this.at(row, waits[query]);
      return logTriggeredRate(state, wait);
    });
  }

  logDensities({ rows, waits, positions }: LocatedEvents): Float32Array {
    if (!this.#states) return this.outcomes(rows, OUTCOME.logDensity);
    const queries = Array.from(rows, (row, query) => ({
      ...this.at(row, waits[query]),
      point: positions.map((axis) => axis[query]),
    }));
    return Float32Array.from(logTriggeredDensities(queries));
  }

  /** Of a triggered event, as is the draw. */
  meanPosition(row: number, gaps: number): number[] {
    const { state, wait } = this.at(row, gaps);
    return state.mean(wait, 1);
  }

  drawPosition(row: number, gaps: number, random: Random): number[] {
    const { state, wait } = this.at(row, gaps);
    return state.draw(wait, random, 1);
  }
}
