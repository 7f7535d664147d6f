import type { DataSplits, EventSequence } from "@aftershock/events";
import type { Model, NextEventLaw } from "@aftershock/process";
import type { ResolvedFitRequest } from "../fitting/fit-request";
import type { FittedModel } from "../fitting/fitted-model";

/** A model that was fitted to `parts` as `request` says. */
export interface Subject {
  model: FittedModel;
  request: ResolvedFitRequest;
  parts: Required<DataSplits>;
  /** One of the test sequences. */
  history: EventSequence;
}

/** Each law by its statement. It throws, saying what it saw, if the model breaks it. */
export type Laws = Record<string, (subject: Subject) => void | Promise<void>>;

export function ensure(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

export function ensureNear(
  what: string,
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  { relative = 0, absolute = 1e-9 }: { relative?: number; absolute?: number },
): void {
  ensure(actual.length === expected.length, `${what}: ${actual.length} values, and ${expected.length} were expected`);
  for (let index = 0; index < actual.length; index++) {
    const isNear = Math.abs(actual[index] - expected[index]) <= relative * Math.abs(expected[index]) + absolute;
    ensure(isNear, `${what}: ${actual[index]}, and ${expected[index]} was expected`);
  }
}

export function withLawAfter<Result>(
  { process }: Model,
  sequence: EventSequence,
  use: (law: NextEventLaw) => Result,
): Result {
  for (const { law } of process.read([sequence], [sequence.times.length])) return use(law);
  throw new Error("the process gave no law after a whole sequence");
}

const PROBED_WAITS = Float64Array.of(0.01, 0.3, 2);

/** The intensities at a few waits after one of a law's histories. */
export function probe(law: NextEventLaw, row: number): number[] {
  return [...law.intensity({ rows: new Int32Array(PROBED_WAITS.length).fill(row), waits: PROBED_WAITS })];
}

/** `probe` after every prefix of each sequence: [sequence][events seen − 1]. */
export function probeAll({ process }: Model, sequences: EventSequence[]): number[][][] {
  const probes = sequences.map((): number[][] => []);
  for (const { sequence, seen, law } of process.read(sequences)) {
    for (const [row, count] of seen.entries()) {
      ensure(probes[sequence[row]][count - 1] === undefined, `the prefix of ${count} events was read twice`);
      probes[sequence[row]][count - 1] = probe(law, row);
    }
  }
  return probes;
}
