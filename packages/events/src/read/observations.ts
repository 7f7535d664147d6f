import { counted, listNames, quoted } from "@aftershock/base";
import { joinAttributes } from "../attributes";
import { countMarks } from "../describe";
import { countEvents, type EventLog, type EventSequence } from "../event-log";
import { describeChangingCompleteness } from "../magnitudes/completeness";
import type { Findings } from "../table/table";
import { plainSpelling } from "./names";
import type { ColumnNames } from "./plan";
import { MISSING_MARK } from "./row-event";

export const ONE_EVENT_EACH =
  "No sequence has more than one event, so there are no gaps to model. Pass --sequence to name another column, or --sequence none.";

/** What a user should know about a log before fitting anything to it, apart from its ties. */
export function observe(log: EventLog): string[] {
  const { sequences, marks, space } = log;
  const events = countEvents(log);
  const countWhere = (holds: (sequence: EventSequence, index: number) => boolean): number => {
    let count = 0;
    for (const sequence of sequences)
      for (let index = 0; index < sequence.times.length; index++) if (holds(sequence, index)) count++;
    return count;
  };
  const empty = sequences.filter(({ times }) => times.length === 0).map(({ id }) => id);
  const unplaced = space ? countWhere(({ positions }, index) => Number.isNaN(positions?.[0][index])) : 0;
  const atZero =
    space?.kind === "geographic"
      ? countWhere(({ positions }, index) => positions?.[0][index] === 0 && positions[1][index] === 0)
      : 0;
  const unsized = sequences[0]?.magnitudes
    ? countWhere(({ magnitudes }, index) => Number.isNaN(magnitudes?.[index]))
    : 0;
  const unmarked = marks.includes(MISSING_MARK) ? countMarks(log)[marks.indexOf(MISSING_MARK)] : 0;
  const [likeMarks, likeIds] = [marks, sequences.map(({ id }) => id)].map(findLookalikes);
  const likeCategories = (joinAttributes(sequences) ?? [])
    .map(({ values }) => Array.isArray(values) && findLookalikes([...new Set(values)]))
    .find(Boolean);
  const has = (count: number): string =>
    `${counted(count, "event")} of ${events.toLocaleString("en-US")} ${count === 1 ? "has" : "have"}`;
  return [
    empty.length > 0 &&
      `${counted(empty.length, "sequence")} ${empty.length === 1 ? "is" : "are"} empty: ${listNames(empty, 5)}.`,
    unplaced > 0 && `${has(unplaced)} a missing position.`,
    atZero > 0 && `${has(atZero)} longitude and latitude 0, which often stands for an unknown position.`,
    unsized > 0 && `${has(unsized)} a missing magnitude.`,
    describeChangingCompleteness(log),
    unmarked > 0 && `${has(unmarked)} no mark, and got the mark ${quoted(MISSING_MARK)}.`,
    likeMarks && `The marks ${listNames(likeMarks)} differ only in spelling, and were kept apart.`,
    likeIds && `The sequences ${listNames(likeIds)} differ only in spelling, and were kept apart.`,
    likeCategories &&
      `The categories ${listNames(likeCategories)} of an attribute differ only in spelling, and were kept apart.`,
    events > 2 && sequences.every(({ times, window }) => times.length <= 1 && !window) && ONE_EVENT_EACH,
  ].filter((warning) => typeof warning === "string");
}

/** An id that repeats a little, such as the number of a case with two offences, splits one stream into scraps. */
export function warnOfShortSequences(log: EventLog, { sequence }: ColumnNames, findings: Findings): void {
  const { sequences, space } = log;
  if (sequence === undefined || /^seq/i.test(sequence) || sequences.length < 4) return;
  const mean = countEvents(log) / sequences.length;
  const singles = sequences.filter(({ times }) => times.length === 1).length / sequences.length;
  if (singles === 1 || !(mean < 2.5 || (mean < 10 && (singles >= 0.2 || space !== undefined)))) return;
  findings.warn(
    `${quoted(sequence)} splits the events into ${counted(sequences.length, "sequence")} of only ${mean.toFixed(1)} on average. If they are one stream, pass --sequence none.`,
  );
}

function findLookalikes(names: string[]): string[] | undefined {
  const seen = new Map<string, string>();
  for (const name of names.slice(0, 50_000)) {
    const plain = plainSpelling(name);
    const key = /^\d{1,12}(?:\.0+)?$/.test(plain) ? String(Number(plain)) : plain;
    const other = seen.get(key);
    if (other !== undefined) return [other, name];
    seen.set(key, name);
  }
  return undefined;
}
