import { countMarks } from "../describe";
import type { EventLog } from "../event-log";
import { indicesIn, OTHER_MARK, renumber } from "../prepare/align";

/** Folds into "other" the marks with fewer than `minCount` events, and the rarest until `maxMarks` are left in all. */
export function foldRareMarks(
  log: EventLog,
  { minCount = 0, maxMarks = log.marks.length }: { minCount?: number; maxMarks?: number },
): EventLog {
  const counts = countMarks(log);
  const common = [...counts.keys()].filter((mark) => counts[mark] >= minCount);
  if (common.length === counts.length && counts.length <= maxMarks) return log;
  const ranked = common
    .filter((mark) => log.marks[mark] !== OTHER_MARK)
    .sort((left, right) => counts[right] - counts[left]);
  const kept = new Set(ranked.slice(0, maxMarks - 1));
  const marks = [...log.marks.filter((_, mark) => kept.has(mark)), OTHER_MARK];
  const table = indicesIn(marks, log.marks).map((index) => (index < 0 ? marks.length - 1 : index));
  return { ...log, marks, sequences: log.sequences.map((sequence) => renumber(sequence, table)) };
}
