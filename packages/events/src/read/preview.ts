import { InputError } from "@aftershock/base";
import { detectEnds, type EndsEvidence } from "../cases";
import { sortEvents } from "../columns";
import type { DataSource, ReadControl, ReadReport } from "../event-data";
import { type Clock, type EventLog, UNMARKED } from "../event-log";
import { openFiles } from "../formats/open-files";
import { parseReadOptions, type ReadOptions } from "../read-options";
import { cellText, Findings, type Table } from "../table/table";
import { formatTime } from "../time/clock";
import { makePlan, type Plan } from "./plan";
import { ONLY_SEQUENCE, type RowEvent } from "./row-event";
import { RowReader } from "./row-reader";
import { Sample } from "./sample";
import { gatherSources } from "./sources";

const SHOWN_ROWS = 20;
const CHECKED_ROWS = 2000;
const LONGEST_CELL = 200;

export interface PreviewEvent {
  sequence: string;
  time: number | string;
  mark: string;
  x?: number;
  y?: number;
  magnitude?: number;
  /** By name, and null where a value is missing. */
  attributes?: Record<string, number | string | null>;
}

/** How a file would be read. Whatever was found before a problem is filled in, so that the user can correct it. */
export interface DataPreview
  extends Pick<ReadReport, "format" | "header" | "columns" | "settings" | "unused" | "alternatives" | "warnings"> {
  /** The first rows, as text. */
  rows: string[][];
  /** The first events in the order of the file, before any shaping that needs all of them. */
  events: PreviewEvent[];
  /** The zone of the data's calendar, where one is given or the file names one. */
  zone?: string;
  /** Set where the file says that `writeEvents` made it, as Parquet and EasyTPP files do. */
  isExport?: boolean;
  /** Set where the head of the file shows sequences that plainly end. */
  ends?: EndsEvidence;
  /** What would stop the import, as far as the head of the file shows. */
  problem?: string;
}

/** Looks at the head of a file, or of the first part of a split. Bad data or options come back as `problem`, and are not thrown. */
export async function previewData(
  source: DataSource | DataSource[],
  given: ReadOptions = {},
  { signal }: ReadControl = {},
): Promise<DataPreview> {
  const findings = new Findings();
  const preview: DataPreview = {
    format: "",
    header: [],
    rows: [],
    columns: {},
    settings: {},
    unused: [],
    alternatives: [],
    warnings: [],
    events: [],
  };
  try {
    const options = parseReadOptions(given);
    const { groups, warnings } = await gatherSources(source, signal);
    for (const warning of warnings) findings.warn(warning);
    const table = await openFiles(groups[0], options, findings);
    Object.assign(preview, { format: table.format, header: table.header });
    const sample = await Sample.of(table);
    if (table.declared?.clock) preview.isExport = true;
    preview.rows = sample.rows
      .slice(0, SHOWN_ROWS)
      .map((row) => sample.columns.map((column) => cellText(row[column]).slice(0, LONGEST_CELL)));
    const plan = await makePlan(sample, options, findings, preview.columns);
    if (plan.clock.kind === "date" && plan.clock.zone) preview.zone = plan.clock.zone;
    const head: HeadEvent[] = [];
    await readHead(table, new RowReader(table, plan, options, findings), (event) => {
      if (preview.events.length < SHOWN_ROWS) preview.events.push(shown(event, plan));
      head.push({ sequence: event.sequence, time: event.time, mark: event.mark });
    });
    const ends = options.cut === undefined ? detectEnds(logOf(head, plan.clock)) : undefined;
    if (ends) preview.ends = ends;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    preview.problem = error.message;
  }
  const { unused, alternatives, warnings } = findings;
  return { ...preview, settings: parseReadOptions(findings.settings), unused, alternatives, warnings };
}

async function readHead(table: Table, reader: RowReader, accept: (event: RowEvent) => void): Promise<void> {
  for await (const batch of table.batches()) {
    reader.read(batch, accept);
    if (reader.counts.read >= CHECKED_ROWS) break;
  }
  reader.finish();
}

type HeadEvent = Pick<RowEvent, "sequence" | "time" | "mark">;

function logOf(head: HeadEvent[], clock: Clock): EventLog {
  const numbers = new Map([...new Set(head.map(({ mark = UNMARKED }) => mark))].map((mark, index) => [mark, index]));
  const bySequence = new Map<string, HeadEvent[]>();
  for (const event of head) {
    const id = event.sequence ?? ONLY_SEQUENCE;
    if (!bySequence.has(id)) bySequence.set(id, []);
    bySequence.get(id)?.push(event);
  }
  const sequences = Array.from(bySequence, ([id, events]) =>
    sortEvents({
      id,
      times: Float64Array.from(events, ({ time }) => time),
      marks: Int32Array.from(events, ({ mark = UNMARKED }) => numbers.get(mark) ?? 0),
    }),
  );
  return { sequences, marks: [...numbers.keys()], clock };
}

function shown({ sequence = ONLY_SEQUENCE, time, mark = UNMARKED, numbers }: RowEvent, plan: Plan): PreviewEvent {
  const known = [...numbers].map((value) => (Number.isNaN(value) ? undefined : value));
  const magnitude = plan.hasMagnitudes ? known.pop() : undefined;
  const event = { sequence, time: formatTime(time, plan.clock), mark, x: known[0], y: known[1], magnitude };
  const attributes = plan.attributes.headings.map(({ name }, index) => {
    const value = plan.attributes.values[index];
    return [name, value === "" || Number.isNaN(value) ? null : value];
  });
  return attributes.length > 0 ? { ...event, attributes: Object.fromEntries(attributes) } : event;
}
