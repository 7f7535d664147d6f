import type { EventLog, EventSequence } from "@aftershock/events";
import type { FittedModel } from "@aftershock/inference";
import { type FitRequest, prepareSplits, resolveFitRequest, train } from "@aftershock/inference";
import type { Model, NextEventLaw } from "@aftershock/process";

/** A model fitted to a whole log, and not scored. */
export async function fitted(log: EventLog, request: FitRequest): Promise<FittedModel> {
  return (await train(prepareSplits({ train: log }), resolveFitRequest(request))).model;
}

/** Calls `use` with the law, of one history, that follows a whole sequence. */
export function withLastLaw<Result>(
  { process }: Model,
  sequence: EventSequence,
  use: (law: NextEventLaw) => Result,
): Result {
  const [result] = Array.from(process.read([sequence], [sequence.times.length]), ({ law }) => use(law));
  return result;
}

/** Sequences of one mark, from a function that draws each next wait and position given the last position. */
export function logOf(
  [sequences, length]: number[],
  space: EventLog["space"],
  next: (last: number[] | undefined) => { wait: number; position: number[] },
): EventLog {
  const draw = (id: number): EventSequence => {
    const times = new Float64Array(length);
    const positions = Array.from({ length: space?.dimensions ?? 0 }, () => new Float64Array(length));
    for (let event = 0; event < length; event++) {
      const { wait, position } = next(event > 0 ? positions.map((axis) => axis[event - 1]) : undefined);
      times[event] = (times[event - 1] ?? 0) + wait;
      for (const [axis, column] of positions.entries()) column[event] = position[axis];
    }
    return { id: String(id), times, marks: new Int32Array(length), positions };
  };
  return {
    sequences: Array.from({ length: sequences }, (_, id) => draw(id)),
    marks: ["event"],
    clock: { kind: "number" },
    space,
  };
}
