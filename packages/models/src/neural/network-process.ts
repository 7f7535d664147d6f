import type { EventSequence } from "@aftershock/events";
import type { LawBlock, ModelSpec, ModelState, NextEventLaw, Paths, PointProcess } from "@aftershock/process";
import { loadBackend, type Tensor, tf } from "@aftershock/tensor";
import { packByLength } from "./batching/chunks";
import { inputCoderOf, PathInputs } from "./batching/inputs";
import { gatherSteps, nextSteps, openingSteps, type Run, stepTime } from "./batching/steps";
import type { Network, NetworkContext, Steps } from "./network";
import { rescaledLaw } from "./rescaled-law";
import { Parameters } from "./training/parameters";

/** Networks are trained on far shorter runs than this, so they have not learned to use anything older. */
const MEMORY = 1024;
const MOST_ROWS = 4096;
/** Laws hold numbers for every row and mark, so blocks get shorter when there are many marks. */
const MOST_ROWS_TIMES_MARKS = 1 << 17;

type StateOf<Built extends Network> = ReturnType<Built["encoder"]["encode"]>["state"];

interface Encoded<State> {
  state: State;
  carry: Tensor[];
}

/** The encoding of some steps of a batch of runs. It is valid until its iterator moves on. */
export interface Segment<State> extends Encoded<State> {
  steps: Steps;
  /** The part of each run that `steps` holds. */
  runs: Run[];
}

export async function restoreNetwork<Options, Built extends Network>(
  build: (context: NetworkContext<Options>) => Built,
  spec: ModelSpec<Options>,
  { arrays }: ModelState,
): Promise<NetworkProcess<Built>> {
  await loadBackend();
  const parameters = new Parameters({ arrays });
  try {
    return new NetworkProcess(build({ spec, parameters }), spec, parameters);
  } catch (error) {
    parameters.dispose();
    throw error;
  }
}

/** A fitted network. It carries the encoder's memory across every cut, so a stream is read exactly, in linear time. */
export class NetworkProcess<Built extends Network> implements PointProcess {
  readonly memory: number;
  private readonly blockRows: number;

  constructor(
    readonly network: Built,
    readonly spec: ModelSpec<unknown>,
    private readonly weights: Parameters,
  ) {
    const { chunkLength = 0, context = 0 } = spec.options as { chunkLength?: number; context?: number };
    this.memory = Math.max(MEMORY, 4 * (chunkLength + context));
    this.blockRows = Math.max(16, Math.min(MOST_ROWS, Math.floor(MOST_ROWS_TIMES_MARKS / spec.marks.length)));
  }

  *read(sequences: EventSequence[], from?: ArrayLike<number>): Iterable<LawBlock> {
    const wholes = sequences
      .map((sequence, index) => ({ ...wholeRun(sequence), index, firstSeen: from?.[index] ?? 0 }))
      .filter(({ sequence, to, firstSeen }) => to > 0 && firstSeen <= sequence.times.length);
    for (const members of packByLength(wholes, this.blockRows)) {
      for (const { state, steps, runs } of this.encode(members)) {
        const rows: number[] = [];
        const sequence: number[] = [];
        const seen: number[] = [];
        for (const [place, run] of runs.entries()) {
          const { index, firstSeen } = members[place];
          const seenAtStart = 1 - openingSteps(run.sequence);
          for (let step = Math.max(run.from, firstSeen - seenAtStart); step < run.to; step++) {
            rows.push(place * steps.length + step - run.from);
            sequence.push(index);
            seen.push(seenAtStart + step);
          }
        }
        if (rows.length === 0) continue;
        const law = this.law(state, Int32Array.from(rows));
        yield { sequence: Int32Array.from(sequence), seen: Int32Array.from(seen), law };
      }
    }
  }

  branch(history: EventSequence, count: number): Paths {
    const opened = history.times.length > 0 ? history : { ...history, window: { start: history.window?.start ?? 0 } };
    let current = this.encodeLastStep(wholeRun(opened));
    let times = new Float64Array(count).fill(current.time);
    /** For each path, its row of the state and of the carry. Until the first event, all paths share one. */
    let rows = new Int32Array(count);
    const coder = inputCoderOf(this.spec);
    const inputs = coder && new PathInputs(coder, opened, count);
    return {
      law: () => this.law(current.state, rows),
      advance: (events) => {
        if (rows.length === 0) return;
        const steps = nextSteps(events, times, stepTime(opened, 0), this.spec.scaling);
        steps.inputs = inputs?.advance(
          events,
          (path) => steps.origins[path] + steps.times[path] * this.spec.scaling.meanGap,
        );
        const next = tidy(() => {
          const picked = tf.tensor1d(rows, "int32");
          return this.network.encoder.encode(
            steps,
            current.carry.map((part) => tf.gather(part, picked)),
          );
        });
        release(current);
        current = { ...current, ...next };
        times = Float64Array.from(steps.times);
        rows = rows.map((_, path) => path);
      },
      keep(paths) {
        inputs?.keep(paths);
        times = Float64Array.from(paths, (path) => times[path]);
        rows = Int32Array.from(paths, (path) => rows[path]);
      },
      dispose: () => release(current),
    };
  }

  /** Encodes runs that begin their sequences, side by side, a bounded number of steps at a time. */
  *encode(wholes: Run[]): Iterable<Segment<StateOf<Built>>> {
    const longest = wholes.reduce((most, { to }) => Math.max(most, to), 0);
    let current: Encoded<StateOf<Built>> | undefined;
    try {
      for (let from = 0; from < longest; from += this.blockRows) {
        const runs = wholes.map(({ sequence, to }) => ({ sequence, from, to: Math.min(to, from + this.blockRows) }));
        const steps = gatherSteps(runs, this.spec);
        const next = tidy(() => this.network.encoder.encode(steps, current?.carry));
        release(current);
        current = next;
        yield { ...next, steps, runs };
      }
    } finally {
      release(current);
    }
  }

  dispose(): void {
    this.weights.dispose();
  }

  /** The last step alone, so that the state has one row. `time` is that step's, as in `Steps`. */
  private encodeLastStep(run: Run): Encoded<StateOf<Built>> & { time: number } {
    const last = gatherSteps([{ ...run, from: run.to - 1 }], this.spec);
    const encodeLast = (carry?: Tensor[]) => ({
      ...tidy(() => this.network.encoder.encode(last, carry)),
      time: last.times[0],
    });
    for (const { runs, carry } of this.encode([{ ...run, to: run.to - 1 }])) {
      if (runs[0].to === run.to - 1) return encodeLast(carry);
    }
    return encodeLast();
  }

  private law(state: StateOf<Built>, rows: Int32Array): NextEventLaw {
    return rescaledLaw(this.network.head.law(state, rows), this.spec.scaling.meanGap);
  }
}

/** Every step of a sequence. */
export function wholeRun(sequence: EventSequence): Run {
  return { sequence, from: 0, to: sequence.times.length + openingSteps(sequence) };
}

/** TensorFlow.js finds the tensors of any container, but its types cannot say that `State` is one. */
function tidy<State>(encode: () => Encoded<State>): Encoded<State> {
  return tf.tidy(encode as () => never);
}

function release(encoded: Encoded<unknown> | undefined): void {
  if (encoded) tf.dispose([encoded.state as Tensor, encoded.carry]);
}
