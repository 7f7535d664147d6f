import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { LawBlock, NextEventLaw, Paths, PointProcess } from "@aftershock/process";
import { originOf } from "@aftershock/process";

/** All that a process remembers of one history. It never changes, so paths and prefixes can share it. */
export interface ProcessState {
  /** Writes each mark's intensity, `wait` after the history's end, to `out` from `offset` on. */
  intensity(wait: number, out: Float64Array, offset: number): void;
  /** For intensities that can underflow. */
  logIntensity?(wait: number, mark: number): number;
  /** The total intensity's integral over (0, wait]. */
  compensator(wait: number): number;
  sampleWait(random: Random): number;
  after(wait: number, mark: number, details?: EventDetails): ProcessState;
  /** The same history under rates drawn from what the training data leave uncertain, where the model knows that. */
  withDrawnRates?(random: Random): ProcessState;
}

/** What else is known of an event, where the data have it. Missing values are NaN. */
export interface EventDetails {
  position?: number[];
  magnitude?: number;
  /** How much earlier it really came, in a history that was closed up over unobserved time. */
  movedBy?: number;
}

export function detailsOf(
  { positions, magnitudes, movedBy }: Partial<EventSequence>,
  event: number,
): EventDetails | undefined {
  if (!positions && !movedBy) return undefined;
  return { position: positions?.map((axis) => axis[event]), magnitude: magnitudes?.[event], movedBy: movedBy?.[event] };
}

/** A process in float64, defined by the state that it keeps of a history. */
export interface StateModel {
  markCount: number;
  /** The state of an empty history at `time`. */
  begin(time: number): ProcessState;
  /** Members to add to or replace in the law of `size` histories, which have these states. */
  closedForms?(size: number, states: ProcessState[]): Partial<NextEventLaw>;
  parameters?: Record<string, unknown>;
}

const BLOCK_CELLS = 2 ** 14;

export function stateProcess(model: StateModel): PointProcess {
  return {
    draw: (start, random) => drawEvents(model, start, random),
    parameters: model.parameters,
    read: (sequences, from) => readStates(model, sequences, from),
    branch: (history, count, random) => branchStates(model, history, count, random),
    drawsParameters: model.begin(0).withDrawnRates !== undefined,
    dispose: () => {},
  };
}

function drawEvents(model: StateModel, start: number, random: Random): () => { wait: number; mark: number } {
  const scratch = new Float64Array(model.markCount);
  let state = model.begin(start);
  return () => {
    const wait = state.sampleWait(random);
    const mark = sampleMark(state, wait, scratch, random);
    state = state.after(wait, mark);
    return { wait, mark };
  };
}

/** Draws the next event's mark given its wait. `scratch` has one entry per mark. */
function sampleMark(state: ProcessState, wait: number, scratch: Float64Array, random: Random): number {
  if (scratch.length === 1 || !Number.isFinite(wait)) return 0;
  state.intensity(wait, scratch, 0);
  return random.categorical(scratch);
}

/** The state after each prefix, from the empty one to the whole. */
function* statesOf(model: StateModel, sequence: EventSequence): Generator<ProcessState> {
  let time = originOf(sequence);
  let state = model.begin(time);
  yield state;
  for (let index = 0; index < sequence.times.length; index++) {
    state = state.after(sequence.times[index] - time, sequence.marks[index], detailsOf(sequence, index));
    time = sequence.times[index];
    yield state;
  }
}

function* readStates(model: StateModel, sequences: EventSequence[], from?: ArrayLike<number>): Generator<LawBlock> {
  const blockSize = Math.min(Math.ceil(BLOCK_CELLS / model.markCount), 2048);
  const sequence: number[] = [];
  const seen: number[] = [];
  const states: ProcessState[] = [];
  const takeBlock = (): LawBlock => ({
    sequence: Int32Array.from(sequence.splice(0)),
    seen: Int32Array.from(seen.splice(0)),
    law: stateLaw(states.splice(0), model),
  });
  for (const [index, events] of sequences.entries()) {
    const first = Math.max(from?.[index] ?? 0, events.window?.start === undefined ? 1 : 0);
    let count = 0;
    for (const state of statesOf(model, events)) {
      if (count++ < first) continue;
      sequence.push(index);
      seen.push(count - 1);
      if (states.push(state) === blockSize) yield takeBlock();
    }
  }
  if (states.length > 0) yield takeBlock();
}

function branchStates(model: StateModel, history: EventSequence, count: number, random?: Random): Paths {
  let last = model.begin(0);
  for (const state of statesOf(model, history)) last = state;
  const drawState = random && last.withDrawnRates?.bind(last, random);
  let states = Array.from({ length: count }, () => drawState?.() ?? last);
  // The closed forms are those of the fitted rates.
  const rules = drawState ? { ...model, closedForms: undefined } : model;
  return {
    law: () => stateLaw(states, rules),
    advance: (events) => {
      states = states.map((state, path) =>
        state.after(events.waits[path], events.marks[path], detailsOf(events, path)),
      );
    },
    keep: (paths) => {
      states = Array.from(paths, (path) => states[path]);
    },
    dispose: () => {},
  };
}

function stateLaw(states: ProcessState[], { markCount, closedForms }: StateModel): NextEventLaw {
  const scratch = new Float64Array(markCount);
  return {
    size: states.length,
    intensity: ({ rows, waits }) => {
      const out = new Float64Array(rows.length * markCount);
      for (let query = 0; query < rows.length; query++) {
        states[rows[query]].intensity(waits[query], out, query * markCount);
      }
      return out;
    },
    logIntensity: ({ rows, waits }, marks) =>
      waits.map((wait, query) => {
        const state = states[rows[query]];
        if (state.logIntensity) return state.logIntensity(wait, marks[query]);
        state.intensity(wait, scratch, 0);
        return Math.log(scratch[marks[query]]);
      }),
    compensator: ({ rows, waits }) => waits.map((wait, query) => states[rows[query]].compensator(wait)),
    sample: (rows, random) => {
      const waits = Float64Array.from(rows, (row) => states[row].sampleWait(random));
      return { waits, marks: rows.map((row, draw) => sampleMark(states[row], waits[draw], scratch, random)) };
    },
    ...closedForms?.(states.length, states),
  };
}
