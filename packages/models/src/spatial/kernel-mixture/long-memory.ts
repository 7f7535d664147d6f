import type { EventSequence } from "@aftershock/events";
import type { Paths } from "@aftershock/process";
import { detailsOf } from "../../classical/state-process";
import { openingSteps, stepTime } from "../../neural/batching/steps";
import type { Steps } from "../../neural/network";
import { EVENTS_PER_CALL } from "../etas/sources";
import { EtasState, type PlaceQuery } from "../etas/state";
import type { EtasValues } from "../etas/values";
import {
  logTriggeredDensities,
  logTriggeredRate,
  type Memory,
  memoryOf,
  nextMemory,
  OUTCOME,
  Recall,
  TABLE_WIDTH,
} from "./recall";

/** For `WalkOptions`. */
const TRAINING_TOLERANCE = 1e-3;

/** A fitted ETAS, as a network reads it. */
export interface LongMemory {
  /** For training: the numbers of its declustered map. */
  map?: ArrayLike<number>;
  recall(steps: Steps): Recall;
}

/** Follows sequences and paths beside the network, at a cost that does not grow with their length. */
export class MemoryReader implements LongMemory {
  private readonly empty: Memory;
  /** The last step that was read of each sequence. Networks read in order, so it is seldom gone back from. */
  private readonly cursors = new WeakMap<EventSequence, { step: number; memory: Memory }>();
  /** Of the paths that are being advanced. */
  private simulated: Memory[] = [];

  constructor(values: EtasValues) {
    this.empty = memoryOf(EtasState.empty(values));
  }

  recall({ runs, batch, length }: Steps): Recall {
    if (!runs) return Recall.ofMemories(this.simulated);
    const memories = new Array<Memory>(batch * length);
    for (const [run, { sequence, from, to }] of runs.entries()) {
      for (let step = from; step < to; step++) memories[run * length + step - from] = this.after(sequence, step);
    }
    return Recall.ofMemories(memories);
  }

  after(sequence: EventSequence, last: number): Memory {
    const known = this.cursors.get(sequence);
    const opening = openingSteps(sequence);
    let { step, memory } = known && known.step <= last ? known : { step: opening - 1, memory: this.empty };
    while (step < last) {
      step++;
      const wait = stepTime(sequence, step) - stepTime(sequence, Math.max(0, step - 1));
      memory = nextMemory(memory, wait, detailsOf(sequence, step - opening));
    }
    this.cursors.set(sequence, { step, memory });
    return memory;
  }

  /** The network's paths from a history, with ETAS advanced beside them. */
  follow(paths: Paths, history: EventSequence, count: number): Paths {
    const steps = history.times.length + openingSteps(history);
    let memories = new Array<Memory>(count).fill(this.after(history, steps - 1));
    return {
      ...paths,
      advance: (events) => {
        memories = memories.map((memory, path) => nextMemory(memory, events.waits[path], detailsOf(events, path)));
        this.simulated = memories;
        paths.advance(events);
        this.simulated = [];
      },
      keep(kept) {
        memories = Array.from(kept, (path) => memories[path]);
        paths.keep(kept);
      },
    };
  }
}

/** Reads each sequence once, so that training can take its chunks in any order and pays nothing for their past. */
export async function tabulate(
  values: EtasValues,
  sequences: EventSequence[],
  pause: () => Promise<void>,
): Promise<LongMemory["recall"]> {
  const tables = new Map<EventSequence, Float32Array>();
  for (const sequence of sequences) tables.set(sequence, await tableOf(values, sequence, pause));
  return ({ runs = [], batch, length }) => {
    const rows = new Float32Array(batch * length * TABLE_WIDTH);
    for (const [run, { sequence, from, to }] of runs.entries()) {
      const table = tables.get(sequence);
      if (!table) throw new Error(`ETAS has not read sequence "${sequence.id}".`);
      rows.set(table.subarray(from * TABLE_WIDTH, to * TABLE_WIDTH), run * length * TABLE_WIDTH);
    }
    return new Recall(rows);
  };
}

/** [steps, TABLE_WIDTH] */
async function tableOf(values: EtasValues, sequence: EventSequence, pause: () => Promise<void>): Promise<Float32Array> {
  const reader = new MemoryReader(values);
  const opening = openingSteps(sequence);
  const steps = sequence.times.length + opening;
  const table = new Float32Array(steps * TABLE_WIDTH);
  for (let first = 0; first < steps; first += EVENTS_PER_CALL) {
    await pause();
    const queries: (PlaceQuery & { row: number })[] = [];
    for (let step = first; step < Math.min(steps, first + EVENTS_PER_CALL); step++) {
      const { state, features } = reader.after(sequence, step);
      const next = step + 1 - opening;
      const since = stepTime(sequence, step);
      const wait = Math.max(0, (sequence.times[next] ?? sequence.window?.end ?? since) - since);
      const row = step * TABLE_WIDTH;
      table.set(features, row);
      table[row + OUTCOME.logRate] = Math.log(state.totalRate(wait) * values.meanGap);
      table[row + OUTCOME.compensator] = state.compensator(wait);
      table[row + OUTCOME.logTriggeredRate] = logTriggeredRate(state, wait);
      const isScored = next >= (sequence.history ?? 0) && next < sequence.times.length;
      const point = isScored && values.frame.standardPoint(detailsOf(sequence, next)?.position);
      if (point) queries.push({ state, wait, point, row });
    }
    for (const [query, log] of logTriggeredDensities(queries, TRAINING_TOLERANCE).entries()) {
      table[queries[query].row + OUTCOME.logDensity] = log;
    }
  }
  return table;
}
