import { countBefore, type EventSequence } from "@aftershock/events";
import { quantileOfSorted } from "@aftershock/numerics";

/** How a log's sequences come to an end, as tickets and sessions do. A model that was fitted without ends knows nothing of it. */
export interface Endings {
  /** For each of the log's marks, the chance that an event with that mark is the last of its sequence. */
  afterMark: Float64Array;
  /** The chance that a sequence has not ended. */
  chanceAlive(sequence: EventSequence): number;
}

/** Sequences are taken to end if at least this share of them, and this many, have fallen silent. */
const SILENT = { share: 0.25, sequences: 5 };
const ROUNDS = 20;

/**
 * Fits a chance of ending after each mark, by EM, to sequences that are cut at `now`. A silence is evidence of an end
 * as far as gaps between events are seldom so long. Undefined where the sequences seem to go on.
 */
export function findEndings(sequences: EventSequence[], markCount: number, now: number): Endings | undefined {
  const filled = sequences.filter(({ times }) => times.length > 0);
  const gaps = Float64Array.from(
    filled.flatMap(({ times }) => Array.from(times.subarray(1), (time, event) => time - times[event])),
  ).sort();
  const quietOf = ({ times }: EventSequence): number => now - times[times.length - 1];
  const longGap = gaps.length > 0 ? quantileOfSorted(gaps, 0.95) : 0;
  const silent = filled.filter((sequence) => {
    const { times } = sequence;
    return quietOf(sequence) > Math.max(longGap, times[times.length - 1] - times[0]);
  });
  if (silent.length < Math.max(SILENT.sequences, SILENT.share * filled.length)) return undefined;

  const events = new Float64Array(markCount);
  for (const { marks } of filled) for (const mark of marks) events[mark]++;
  let afterMark = new Float64Array(markCount).fill(0.5);
  const chanceAlive = (sequence: EventSequence): number => {
    if (sequence.times.length === 0) return 1;
    const ending = afterMark[sequence.marks[sequence.marks.length - 1]];
    const survival = 1 - countBefore(gaps, quietOf(sequence)) / Math.max(1, gaps.length);
    const goingOn = (1 - ending) * survival;
    return goingOn > 0 ? goingOn / (goingOn + ending) : 0;
  };
  for (let round = 0; round < ROUNDS; round++) {
    const ends = new Float64Array(markCount);
    for (const sequence of filled) ends[sequence.marks[sequence.marks.length - 1]] += 1 - chanceAlive(sequence);
    afterMark = ends.map((count, mark) => count / Math.max(1, events[mark]));
  }
  return { afterMark, chanceAlive };
}
