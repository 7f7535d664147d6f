import { valueAt } from "./field-paths";
import { type Fields, isFields, isScalar, type RecordBatch, timeField } from "./records";
import { holdsRealisations, isListOfTimes } from "./tick";

/** What the first records of a file show about how it nests its events. */
export interface Nesting {
  /** What a bare list is: one event's row, one sequence's times, or one sequence's lists of times by mark. */
  lists: "rows" | "sequences" | "realisations";
  /** Whether the file has one record, which is then more likely an envelope than an event. */
  isSingle: boolean;
}

const ENVELOPE = /^(?:events|data|features|results|records|rows|items)$/i;
const DEEPEST = 4;

export function isNested(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0 && !isScalar(value[0]);
}

export async function findNesting(file: { batches(): AsyncIterable<RecordBatch> }): Promise<Nesting> {
  let head: unknown[] = [];
  let count = 0;
  for await (const { records } of file.batches()) {
    if (head.length === 0) head = records;
    count += records.length;
    if (count > 1) break;
  }
  const [first] = head;
  const outer: unknown[] = isFields(first) ? (Object.values(first).find(Array.isArray) ?? []) : head;
  const lists = outer.slice(0, 100);
  // Lists of ascending numbers are sequences of times if their lengths differ, or if they are too long to be rows.
  const areSequences =
    lists.every(isListOfTimes) && lists.some(({ length }) => length !== lists[0].length || length > 6);
  return {
    lists: areSequences ? "sequences" : holdsRealisations(lists) ? "realisations" : "rows",
    isSingle: count === 1,
  };
}

/** Whether an object is an event, as opposed to something that holds events. */
export function isOneEvent(fields: Fields, given: string | undefined, isSingle: boolean): boolean {
  const names = Object.keys(fields);
  if (given !== undefined && !(given in fields) && valueAt(fields, given) !== undefined) return true;
  if (timeField(fields, isScalar, given)) {
    const hasEvents = isSingle ? hasNestedTimes : hasTimes;
    return !names.some((name) => ENVELOPE.test(name) && isNested(fields[name]) && hasEvents(fields[name], given));
  }
  // Beside a nested time, a list with no times in it is only a detail of the event, such as a commit's parents.
  const isDetail = (name: string): boolean => !isNested(fields[name]) || isFields((fields[name] as unknown[])[0]);
  const isIndexed = names.every((name) => /^\d+$/.test(name));
  const hasColumns = Array.isArray(fields.events) || timeField(fields, Array.isArray, given) !== undefined;
  if (isSingle || isIndexed || hasColumns || timedLists(fields, given).length > 0) return false;
  const inner = innerWrapper(fields, given, 1);
  return (!inner || isOneEvent(inner, given, false)) && names.every(isDetail) && hasTime(fields, given, DEEPEST);
}

/** The names of an object's lists of events. Those whose events have a time of their own hide those with a nested one. */
export function timedLists(fields: Fields, given: string | undefined): string[] {
  const lists = Object.keys(fields).filter((name) => isNested(fields[name]));
  const timed = lists.filter((name) => hasTimes(fields[name], given));
  return timed.length > 0 ? timed : lists.filter((name) => hasNestedTimes(fields[name], given));
}

/** The object, up to `depth` levels down, that has a list of events. */
export function innerWrapper(fields: Fields, given: string | undefined, depth = DEEPEST): Fields | undefined {
  const inner = Object.values(fields).filter(isFields);
  const near = inner.find((value) => timedLists(value, given).length > 0);
  if (near || depth <= 1) return near;
  return inner.map((value) => innerWrapper(value, given, depth - 1)).find(Boolean);
}

/** Whether a value is a list of events, or of sequences, that have a time. */
function hasTimes(list: unknown, given: string | undefined): boolean {
  const first = firstOf(list);
  if (!first) return false;
  return first.type === "Feature" || timeField(first, () => true, given) !== undefined || isNested(first.events);
}

function hasNestedTimes(list: unknown, given: string | undefined): boolean {
  const first = firstOf(list);
  return first !== undefined && (hasTimes(list, given) || hasTime(first, given, DEEPEST));
}

function hasTime(fields: Fields, given: string | undefined, depth: number): boolean {
  if (timeField(fields, isScalar, given) || (given !== undefined && valueAt(fields, given) !== undefined)) return true;
  return depth > 0 && Object.values(fields).some((value) => isFields(value) && hasTime(value, given, depth - 1));
}

function firstOf(list: unknown): Fields | undefined {
  const first = Array.isArray(list) ? [list[0]].flat()[0] : undefined;
  return isFields(first) ? first : undefined;
}
