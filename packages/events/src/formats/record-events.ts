import { counted, InputError, listNames, quoted } from "@aftershock/base";
import { partNamed, partPrefix } from "../event-data";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { NAMED_ROLES, nameScore, WORD_SCORE } from "../table/column-names";
import { type Declarations, type Findings, plainText } from "../table/table";
import { DECLARATIONS_KEY, declarationsSchema, windowSchema } from "./declarations";
import { GAPS, MARKS, TIMES, TimeFields } from "./easytpp";
import { innerWrapper, isNested, isOneEvent, type Nesting, timedLists } from "./nesting";
import { type Fields, isFields, isScalar, timeField, toCell, Unreadable } from "./records";
import { realisationEvents } from "./tick";

/** One event: named fields, a row of bare values, or the reason why there is none. */
export type EventRecord = Fields | unknown[] | Unreadable;

const ID_FIELDS = ["sequence", "sequence_id", "seq_id", "seq_idx", "id", "name"];
const BOOKKEEPING = new Set(["dim_process", "seq_idx", "seq_len", "idx_event", TIMES, GAPS, MARKS]);

const isColumn = (value: unknown): value is unknown[] => Array.isArray(value) && value.slice(0, 5).every(isScalar);
const isIndexed = (value: unknown): value is Fields => isFields(value) && "0" in value;

/** Brings the many ways of nesting events in JSON, pickles and Parquet down to one record an event. */
export class RecordEvents {
  isEasyTpp = false;
  private readonly timeFields: TimeFields;
  private readonly counts = new Map<string, number>();
  private readonly ids = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly options: ReadOptions,
    private readonly findings: Findings,
    private readonly declared: Declarations,
    private readonly nesting: Nesting,
  ) {
    this.timeFields = new TimeFields(options.timeField, findings);
  }

  /** The events in one record of the file. `prefix` goes before the ids of its sequences. */
  *of(record: unknown, prefix = "", depth = 0, isSingle = depth === 0 && this.nesting.isSingle): Iterable<EventRecord> {
    if (record instanceof Unreadable) yield record;
    else if (depth > 6) yield new Unreadable("events are nested too deeply");
    else if (isFields(record)) yield* this.ofFields(record, prefix, depth, isSingle);
    else if (!Array.isArray(record)) yield { time: record };
    else if (this.nesting.lists === "realisations") yield* this.ofRealisation(record, prefix);
    else if (record.length === 0 || isNested(record)) yield* this.ofEventList(record, {}, prefix);
    else if (this.nesting.lists === "sequences") yield* this.ofColumns({ time: record }, prefix);
    else yield record;
  }

  private *ofFields(fields: Fields, prefix: string, depth: number, isSingle: boolean): Iterable<EventRecord> {
    const { time: given } = this.options;
    if (
      fields.type === "Feature" ||
      (Object.values(fields).every(isScalar) && !(GAPS in fields && "seq_len" in fields))
    ) {
      yield prefix ? { ...fields, sequence: `${prefix}${fields.sequence ?? 0}` } : fields;
      return;
    }
    this.declare(fields);
    const lists = Object.keys(fields).filter((name) => isNested(fields[name]));
    const parts = lists.filter((name) => partNamed(name));
    const isEvent = isOneEvent(fields, given, isSingle);
    const column = timeField(fields, isColumn, given);
    if (isColumn(fields[GAPS]) || (column && (!isEvent || nameScore(column, "time") > WORD_SCORE)))
      yield* this.ofColumns(fields, prefix);
    else if (timeField(fields, isIndexed, given)) yield* this.ofIndexedColumns(fields);
    else if (isEvent) yield fields;
    else if (isColumn(fields.columns) && Array.isArray(fields.data)) yield* named(fields.columns, fields.data);
    else if (parts.length > 0) {
      for (const name of parts) {
        const part = parts.length > 1 ? partPrefix(partNamed(name) ?? "train") : prefix;
        for (const item of fields[name] as unknown[]) yield* this.of(item, part, depth + 1);
      }
    } else yield* this.ofWrapper(fields, lists, prefix, depth);
  }

  /** An object that holds events without being one: an API's envelope, one sequence, or sequences by name. */
  private *ofWrapper(fields: Fields, lists: string[], prefix: string, depth: number): Iterable<EventRecord> {
    const entries = Object.entries(fields);
    const timed = timedLists(fields, this.options.time);
    const isByName = entries.length > 1 && entries.every(([, value]) => Array.isArray(value));
    const hasId =
      ID_FIELDS.slice(0, 5).some((name) => name in fields) || entries.some(([name]) => nameScore(name, "sequence") > 0);
    if (isByName && (lists.length === 0 || timed.length > 1)) {
      if (entries.some(([name]) => NAMED_ROLES.some((role) => nameScore(name, role) > WORD_SCORE) && name.length > 1)) {
        yield* this.ofColumns(fields, prefix);
        return;
      }
      this.findings.warn(`Each of the lists ${listNames(Object.keys(fields), 4)} was read as one sequence.`, "lists");
      for (const [sequence, list] of entries as [string, unknown[]][]) {
        yield* isNested(list)
          ? this.ofEventList(list, { sequence }, prefix)
          : this.ofColumns({ sequence, time: list }, prefix);
      }
    } else if (lists.length > 0 && (timed.length > 0 || lists.length === 1)) {
      const [name, ...others] = timed.length > 0 ? timed : lists;
      const list = fields[name] as unknown[];
      if (others.length > 0)
        this.findings.warn(`Read the list ${quoted(name)}, and not ${listNames(others)}.`, "lists");
      if (hasId && isFields(list[0]) && fields.type !== "FeatureCollection")
        yield* this.ofEventList(list, fields, prefix);
      else for (const item of list) yield* this.of(item, prefix, depth + 1);
    } else if (isColumn(fields.events)) {
      yield* this.ofColumns({ ...fields, events: undefined, time: fields.events }, prefix);
    } else if (entries.every(([key, value]) => /^\d+$/.test(key) && isFields(value))) {
      for (const [, value] of entries) yield* this.of(value, prefix, depth + 1);
    } else {
      const inner = innerWrapper(fields, this.options.time);
      if (inner) yield* this.of(inner, prefix, depth + 1);
      else yield fields;
    }
  }

  private *ofRealisation(nodes: unknown[], prefix: string): Iterable<EventRecord> {
    this.findings.warn(
      "Each outer list was read as one sequence, with a list of times for each mark, as tick lays them out.",
    );
    this.declare({ dim_process: nodes.length });
    yield* realisationEvents(nodes, this.beginSequence({}, prefix));
  }

  /** One sequence, given as a list of its events. */
  private *ofEventList(events: unknown[], outer: Fields, prefix: string): Iterable<EventRecord> {
    const [first] = events;
    const shared = Object.fromEntries(Object.entries(outer).filter(([, value]) => isScalar(value)));
    if (isFields(first) && (TIMES in first || GAPS in first)) {
      const columns = Object.keys(first).map((name) => [
        name,
        events.map((event) => (isFields(event) ? event[name] : null)),
      ]);
      yield* this.ofColumns({ ...shared, ...Object.fromEntries(columns) }, prefix);
      return;
    }
    const sequence = this.beginSequence(outer, prefix);
    for (const event of events) {
      if (isFields(event)) yield { sequence, ...event };
      else if (Array.isArray(event) && event.length <= 2)
        yield { sequence, time: event[0], ...(event.length > 1 && { mark: event[1] }) };
      else yield new Unreadable("an event in this list has no names for its values");
    }
  }

  /** Lists of equal length: one sequence, or a whole table if one of them says which sequence each event is in. */
  private *ofColumns(fields: Fields, prefix: string): Iterable<EventRecord> {
    const columns = Object.entries(fields).filter((entry): entry is [string, unknown[]] => isColumn(entry[1]));
    const times = timeField(fields, isColumn, this.options.time) ?? columns[0][0];
    const { length } = fields[times] as unknown[];
    const uneven = columns.find(
      ([name, column]) =>
        column.length !== length &&
        (BOOKKEEPING.has(name) || NAMED_ROLES.some((role) => nameScore(name, role) > WORD_SCORE)),
    );
    if (uneven) {
      yield new Unreadable(
        `${quoted(uneven[0])} has ${counted(uneven[1].length, "value")}, but ${quoted(times)} has ${length}`,
      );
      return;
    }
    const used = new Map(columns.filter(([name, column]) => column.length === length && !BOOKKEEPING.has(name)));
    if (TIMES in fields || GAPS in fields) {
      this.isEasyTpp = true;
      if (!used.has("time")) used.set("time", this.timeFields.resolve(fields) ?? new Array(length));
      if (!used.has("mark") && isColumn(fields[MARKS])) used.set("mark", fields[MARKS]);
    }
    const isTable = [...used.keys()].some((name) => nameScore(name, "sequence") > WORD_SCORE);
    const shared = Object.entries(fields).filter(
      ([name, value]) => isScalar(value) && value !== undefined && !BOOKKEEPING.has(name),
    );
    const base: Fields = {
      ...Object.fromEntries(shared),
      ...(!isTable && { sequence: this.beginSequence(fields, prefix) }),
    };
    for (let index = 0; index < length; index++) {
      const event = { ...base };
      for (const [name, column] of used) event[name] = column[index];
      yield event;
    }
  }

  /** What pandas writes by default: each column maps row labels to values. */
  private *ofIndexedColumns(fields: Fields): Iterable<EventRecord> {
    const columns = Object.entries(fields).filter((entry): entry is [string, Fields] => isFields(entry[1]));
    for (const label of Object.keys(columns[0][1])) {
      yield Object.fromEntries(columns.map(([name, column]) => [name, column[label]]));
    }
  }

  /** Gives a sequence its id: its own if it has one that no earlier sequence took, and otherwise its number. */
  private beginSequence(fields: Fields, prefix: string): string {
    const number = this.counts.get(prefix) ?? 0;
    this.counts.set(prefix, number + 1);
    const names = [
      ...ID_FIELDS.slice(0, 4),
      ...Object.keys(fields).filter((name) => nameScore(name, "sequence") > 0),
      "id",
      "name",
    ];
    const own = names.map((name) => plainText(toCell(fields[name]))).find(Boolean);
    if (own === undefined || own === plainText(toCell(fields.seq_idx))) {
      this.declared.isNumbered ??= !("sequence" in fields);
    }
    let id = prefix + (own ?? number);
    if (this.ids.has(id)) {
      this.findings.warn(`Several sequences share an id, such as ${quoted(id)}. They were kept apart.`, "ids");
      id = `${id}#${number}`;
    }
    this.ids.add(id);
    this.declared.sequences ??= new Map();
    this.declared.sequences.set(id, "window" in fields ? windowSchema.safeParse(fields.window).data : undefined);
    return id;
  }

  private declare({ dim_process: marks, [DECLARATIONS_KEY]: stored }: Fields): void {
    if (stored !== undefined) {
      const { marks, clock, space } = declarationsSchema.safeParse(stored).data ?? {};
      Object.assign(this.declared, { marks, clock, space });
    }
    if (typeof marks !== "number" || this.declared.marks) return;
    if (marks > LIMITS.marks) {
      throw new InputError(
        `${this.name}: dim_process is ${marks}, above the limit of ${counted(LIMITS.marks, "mark")}.`,
      );
    }
    this.declared.marks = Array.from({ length: marks }, (_, mark) => String(mark));
  }
}

function* named(columns: unknown[], rows: unknown[]): Iterable<EventRecord> {
  for (const row of rows) {
    if (Array.isArray(row)) yield Object.fromEntries(columns.map((name, column) => [name, row[column]]));
    else yield new Unreadable("a row of data is not a list");
  }
}
