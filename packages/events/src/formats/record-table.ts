import { InputError, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { EXACT_SCORE, NAMED_ROLES, nameScore } from "../table/column-names";
import { checkWidth, findLayout, LAYOUT_ROWS, laidOut } from "../table/layout";
import {
  BATCH_ROWS,
  type Cell,
  type Declarations,
  type Findings,
  firstRows,
  type Row,
  type RowBatch,
  type Table,
} from "../table/table";
import { givenPaths, stepsOf, valueAt } from "./field-paths";
import { findNesting } from "./nesting";
import { VISIBLE_NUL, withVisibleNul } from "./nul";
import { type EventRecord, RecordEvents } from "./record-events";
import { type Fields, type RecordBatch, toCell, Unreadable, visitFields } from "./records";

export interface RecordFile extends Pick<Table, "name" | "format" | "unit" | "declared"> {
  batches(): AsyncIterable<RecordBatch>;
}

/** The events whose fields make up the header. */
const HEADER_EVENTS = 5000;

/** A table with a row for each event in a file of records, and a column for each field. */
export async function openRecords(file: RecordFile, options: ReadOptions, findings: Findings): Promise<Table> {
  const declared: Declarations = file.declared ?? {};
  const nesting = await findNesting(file);
  const paths = givenPaths(options);
  const visit = (event: Fields, accept: (name: string, cell: Cell) => void): void => {
    visitFields(event, accept);
    for (const path of paths) {
      const value = valueAt(event, path);
      if (value !== undefined) accept(stepsOf(path).join("."), toCell(value));
    }
  };
  const begin = (): RecordEvents => new RecordEvents(file.name, options, findings, declared, nesting);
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
        visit(event, (name) => columns.set(name, columns.get(name) ?? columns.size));
      }
      checkWidth(file.name, columns.size);
    }
    seen += events.length;
    if (seen >= HEADER_EVENTS) break;
  }
  if (columns.size === 0 && bare === 0) throw new InputError(problem ?? `${file.name} holds no events.`);

  const late = new Set<string>();
  const storable = (cell: Cell): Cell => {
    if (typeof cell !== "string" || !cell.includes("\0")) return cell;
    const text = withVisibleNul(cell);
    findings.warn(`NUL characters cannot be stored, and were read as ${VISIBLE_NUL}, as in ${quoted(text)}.`, "NUL");
    return text;
  };
  const toRow = (event: EventRecord): Row | string => {
    if (event instanceof Unreadable) return event.reason;
    if (Array.isArray(event))
      return columns.size > 0 ? "this is a list, where the rest are objects" : event.map(toCell).map(storable);
    const row: Row = new Array(columns.size).fill(null);
    visit(event, (name, cell) => {
      const column = columns.get(name);
      if (column !== undefined) row[column] = storable(cell);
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
    return {
      ...file,
      format,
      header: [...columns.keys()].map(withVisibleNul),
      hasHeader: true,
      batches,
      declared,
      defaults,
    };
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
