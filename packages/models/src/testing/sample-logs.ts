import type { EventLog, EventSequence } from "@aftershock/events";

export { burstyLog, mapSequences, mapTimes, nonFiniteNumbers, splitInOrder } from "@aftershock/inference/sample-logs";

/** An unmarked log of one sequence. */
export function streamOf(times: ArrayLike<number>, window?: EventSequence["window"]): EventLog {
  const sequence = { id: "0", times: Float64Array.from(times), marks: new Int32Array(times.length), window };
  return { sequences: [sequence], marks: ["event"], clock: { kind: "number" } };
}
