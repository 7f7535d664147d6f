import { counted, listNames, quoted } from "@aftershock/base";
import { countMarks } from "../describe";
import { countEvents, type EventLog, type EventSequence } from "../event-log";
import { MISSING_MARK } from "./plan";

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
  const has = (count: number): string =>
    `${counted(count, "event")} of ${events.toLocaleString("en-US")} ${count === 1 ? "has" : "have"}`;
  return [
    empty.length > 0 &&
      `${counted(empty.length, "sequence")} ${empty.length === 1 ? "is" : "are"} empty: ${listNames(empty, 5)}.`,
    unplaced > 0 && `${has(unplaced)} a missing position.`,
    atZero > 0 && `${has(atZero)} longitude and latitude 0, which often stands for an unknown position.`,
    unsized > 0 && `${has(unsized)} a missing magnitude.`,
    unmarked > 0 && `${has(unmarked)} no mark, and got the mark ${quoted(MISSING_MARK)}.`,
    likeMarks && `The marks ${listNames(likeMarks)} differ only in spelling, and were kept apart.`,
    likeIds && `The sequences ${listNames(likeIds)} differ only in spelling, and were kept apart.`,
    events > 2 &&
      sequences.every(({ times, window }) => times.length <= 1 && !window) &&
      "No sequence has more than one event, so there are no gaps to model. Pass --sequence to name another column, or --sequence none.",
  ].filter((warning) => typeof warning === "string");
}

function findLookalikes(names: string[]): string[] | undefined {
  const seen = new Map<string, string>();
  for (const name of names.slice(0, 50_000)) {
    const plain = name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "");
    const key = /^\d{1,12}(?:\.0+)?$/.test(plain) ? String(Number(plain)) : plain;
    const other = seen.get(key);
    if (other !== undefined) return [other, name];
    seen.set(key, name);
  }
  return undefined;
}
