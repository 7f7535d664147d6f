import type { EventSequence } from "@aftershock/events";
import type { LawBlock, NextEventLaw, PointProcess } from "@aftershock/process";

/** Histories for which every process has a law at hand: process p's is row `rows[p][h]` of `laws[p]`. */
export interface JointBlock extends Omit<LawBlock, "law"> {
  laws: NextEventLaw[];
  rows: Int32Array[];
}

/** Few enough histories that most processes give them in one block. */
const GROUP_SIZE = 2048;

/**
 * Reads sequences with several processes in step. Each process cuts its blocks where it likes and can hold only one at
 * a time, so this yields what their current blocks have in common, and moves on whichever has been used up.
 */
export function* readTogether(
  processes: PointProcess[],
  sequences: EventSequence[],
  from?: ArrayLike<number>,
): Generator<JointBlock> {
  // For each sequence, the shortest prefix that has not been yielded.
  const next = sequences.map(({ window }, index) => Math.max(from?.[index] ?? 0, window?.start === undefined ? 1 : 0));
  const isUnread = (index: number): boolean => next[index] <= sequences[index].times.length;
  const byLength = [...sequences.keys()]
    .filter(isUnread)
    .sort((a, b) => sequences[a].times.length - sequences[b].times.length);
  for (let start = 0, end = 1; start < byLength.length; start = end++) {
    while (end < byLength.length && (end - start + 1) * (sequences[byLength[end]].times.length + 1) <= GROUP_SIZE)
      end++;
    const group = byLength.slice(start, end);
    yield* readGroup(processes, sequences, group, next);
    // Processes that read the sequences in different orders may have no history in common. Reading one sequence at a
    // time avoids that.
    for (const index of group.filter(isUnread)) yield* readGroup(processes, sequences, [index], next);
    if (group.some(isUnread)) throw new Error("A process left out some prefixes, or gave them out of order.");
  }
}

function* readGroup(
  processes: PointProcess[],
  sequences: EventSequence[],
  group: number[],
  next: number[],
): Generator<JointBlock> {
  const members = group.map((index) => sequences[index]);
  const from = group.map((index) => next[index]);
  const readings = processes.map((process) => process.read(members, from)[Symbol.iterator]());
  const current: { law: NextEventLaw; unused: Map<number, number> }[] = [];
  try {
    for (;;) {
      for (const [process, reading] of readings.entries()) {
        while (!current[process]?.unused.size) {
          const step = reading.next();
          if (step.done) return;
          const { sequence, seen, law } = step.value;
          current[process] = {
            law,
            unused: new Map(Array.from(seen, (count, row) => [count * group.length + sequence[row], row])),
          };
        }
      }
      const keys = [...current[0].unused.keys()].filter((key) => current.every(({ unused }) => unused.has(key)));
      if (keys.length === 0) return;
      const sequence = Int32Array.from(keys, (key) => group[key % group.length]);
      const seen = Int32Array.from(keys, (key) => Math.floor(key / group.length));
      const rows = current.map(({ unused }) => Int32Array.from(keys, (key) => unused.get(key) ?? 0));
      keys.forEach((key, row) => {
        next[sequence[row]] = Math.max(next[sequence[row]], seen[row] + 1);
        for (const { unused } of current) unused.delete(key);
      });
      yield { sequence, seen, rows, laws: current.map(({ law }) => law) };
    }
  } finally {
    for (const reading of readings) reading.return?.();
  }
}
