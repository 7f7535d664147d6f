import { InputError, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { EXACT_SCORE, NAMED_ROLES, nameScore } from "../table/column-names";
import { checkWidth, findLayout, LAYOUT_ROWS, laidOut } from "../table/layout";
import {
  BATCH_ROWS,
  type Declarations,
  type Findings,
  firstRows,
  type Row,
  type RowBatch,
  type Table,
} from "../table/table";
import { type EventRecord, RecordEvents } from "./record-events";
import { isFields, type RecordBatch, toCell, Unreadable, visitFields } from "./records";

export interface RecordFile extends Pick<Table, "name" | "format" | "unit" | "declared"> {
  batches(): AsyncIterable<RecordBatch>;
}

/** The events whose fields make up the header. */
const HEADER_EVENTS = 5000;

/** A table with a row for each event in a file of records, and a column for each field. */
export async function openRecords(file: RecordFile, options: ReadOptions, findings: Findings): Promise<Table> {
  const declared: Declarations = file.declared ?? {};
  const listsAreSequences = await holdsListsOfTimes(file);
  const begin = (): RecordEvents => new RecordEvents(file.name, options, findings, declared, listsAreSequences);
  const columns = new Map<string, number>();
  const survey = begin();
  let seen = 0;
  let bare = 0;
  let isGeoJson = false;
  let problem: string | undefined;
  for await (const { events, lines } of eventBatches(file, survey)) {
    for (const [index, event] of events.entries()) {
      if (event instanceof Unreadable) problem ??= `${file.name}, ${file.unit} ${lines[index]}: ${event.reason}.`;
      else if (Array.isArray(event)) bare++;
      else {
        isGeoJson ||= event.type === "Feature";
        visitFields(event, (name) => columns.set(name, columns.get(name) ?? columns.size));
      }
      checkWidth(file.name, columns.size);
    }
    seen += events.length;
    if (seen >= HEADER_EVENTS) break;
  }
  if (columns.size === 0 && bare === 0) throw new InputError(problem ?? `${file.name} holds no events.`);

  const late = new Set<string>();
  const toRow = (event: EventRecord): Row | string => {
    if (event instanceof Unreadable) return event.reason;
    if (Array.isArray(event))
      return columns.size > 0 ? "this is a list, where the rest are objects" : event.map(toCell);
    const row: Row = new Array(columns.size).fill(null);
    visitFields(event, (name, cell) => {
      const column = columns.get(name);
      if (column !== undefined) row[column] = cell;
      else if (late.size < 1000 && !late.has(name)) {
        late.add(name);
        if (!NAMED_ROLES.some((role) => nameScore(name, role) === EXACT_SCORE)) return;
        findings.warn(
          `The field ${quoted(name)} was not read, because none of the first ${HEADER_EVENTS} events has it.`,
        );
      }
    });
    return row;
  };
  async function* batches(): AsyncIterable<RowBatch> {
    for await (const { events, lines } of eventBatches(file, begin())) yield { rows: events.map(toRow), lines };
  }
  const format = isGeoJson ? "GeoJSON" : survey.isEasyTpp ? `EasyTPP ${file.format}` : file.format;
  if (columns.size > 0) {
    const isNumeric = survey.isEasyTpp && declared.clock?.kind !== "date";
    const defaults: ReadOptions = isNumeric || declared.clock?.kind === "number" ? { timeFormat: "number" } : {};
    return { ...file, format, header: [...columns.keys()], hasHeader: true, batches, declared, defaults };
  }
  // Bare rows may all lie on one line, so they are counted instead.
  async function* numbered(): AsyncIterable<RowBatch> {
    let count = 0;
    for await (const { rows } of batches()) yield { rows, lines: rows.map(() => ++count) };
  }
  const head = await firstRows(numbered(), LAYOUT_ROWS);
  return laidOut(
    { name: file.name, format, unit: "record", batches: numbered },
    head,
    findLayout(head.rows, options),
    findings,
  );
}

async function* eventBatches(
  file: RecordFile,
  reader: RecordEvents,
): AsyncIterable<{ events: EventRecord[]; lines: number[] }> {
  let batch = { events: [] as EventRecord[], lines: [] as number[] };
  for await (const { records, lines } of file.batches()) {
    for (const [index, record] of records.entries()) {
      for (const event of reader.of(record)) {
        batch.events.push(event);
        batch.lines.push(lines[index]);
        if (batch.events.length < BATCH_ROWS) continue;
        yield batch;
        batch = { events: [], lines: [] };
      }
    }
  }
  yield batch;
}

/** Lists of ascending numbers are sequences of times if their lengths differ, or if they are too long to be rows. */
async function holdsListsOfTimes(file: RecordFile): Promise<boolean> {
  for await (const { records } of file.batches()) {
    if (records.length === 0) continue;
    const [first] = records;
    const lists = (isFields(first) ? (Object.values(first).find(Array.isArray) ?? []) : records).slice(0, 100);
    const ascends = (list: unknown): boolean =>
      Array.isArray(list) && list.every((time, index) => typeof time === "number" && !(time < list[index - 1]));
    return (
      lists.length > 0 &&
      lists.every(ascends) &&
      lists.some((list) => list.length !== lists[0].length || list.length > 6)
    );
  }
  return false;
}
