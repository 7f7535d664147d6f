import { counted, InputError, quoted } from "@aftershock/base";
import { pickEvents } from "../columns";
import { type EventLog, type EventSequence, type NamedColumn, UNMARKED } from "../event-log";
import { LIMITS } from "../limits";
import { convertClock, indicesIn } from "../prepare/align";
import type { ReadOptions } from "../read-options";
import type { Findings, Table } from "../table/table";
import { EventIds } from "./event-ids";
import { NameIndex } from "./names";
import type { ColumnNames, Plan } from "./plan";
import { ONLY_SEQUENCE, type RowEvent } from "./row-event";

/** Marks may be this many before the rare ones are folded. */
const MOST_MARKS_TO_FOLD = 1_000_000;
const BLOCK = 1 << 16;

/** A column that grows a block at a time, so that it never needs twice its size. */
class GrowingColumn<Values extends Float64Array | Int32Array> {
  private blocks: Values[] = [];
  private length = 0;

  constructor(private readonly create: new (length: number) => Values) {}

  push(value: number): void {
    const at = this.length++ % BLOCK;
    if (at === 0) this.blocks.push(new this.create(BLOCK));
    this.blocks[this.blocks.length - 1][at] = value;
  }

  /** Hands over the values, and lets go of the blocks. */
  take(): Values {
    const values = new this.create(this.length);
    for (const [index, block] of this.blocks.entries())
      values.set(block.subarray(0, this.length - index * BLOCK), index * BLOCK);
    this.blocks = [];
    return values;
  }
}

/** Gathers events in the order of the file, then groups them by sequence and sorts each by time. */
export class LogBuilder {
  private count = 0;
  private readonly names = { sequence: new NameIndex(), mark: new NameIndex(), place: new NameIndex() };
  private readonly times = new GrowingColumn(Float64Array);
  private readonly sequences = new GrowingColumn(Int32Array);
  private readonly marks = new GrowingColumn(Int32Array);
  private readonly places = new GrowingColumn(Float64Array);
  private readonly numbers: GrowingColumn<Float64Array>[];
  private readonly ids?: EventIds;
  /** A category is held as its number among `categories`. */
  private readonly attributes: { values: GrowingColumn<Float64Array>; categories: NameIndex }[];
  private readonly limits: Record<"sequence" | "mark" | "place", number>;

  constructor(
    private readonly table: Table,
    private readonly plan: Plan,
    private readonly columns: ColumnNames,
    options: ReadOptions,
    findings: Findings,
  ) {
    if (columns.eventId !== undefined) {
      this.ids = new EventIds(table, columns.eventId, options.eventId !== undefined, findings);
    }
    const length = (plan.space?.dimensions ?? 0) + Number(plan.hasMagnitudes);
    this.numbers = Array.from({ length }, () => new GrowingColumn(Float64Array));
    this.attributes = plan.attributes.headings.map(() => ({
      values: new GrowingColumn(Float64Array),
      categories: new NameIndex(),
    }));
    const willFold = options.maxMarks !== undefined || options.minMarkCount !== undefined;
    this.limits = {
      sequence: LIMITS.sequences,
      mark: willFold ? MOST_MARKS_TO_FOLD : LIMITS.marks,
      place: LIMITS.places,
    };
  }

  add(event: RowEvent, line: number): void {
    if (++this.count > LIMITS.events) {
      throw new InputError(
        `${this.table.name} has more than ${counted(LIMITS.events, "event")}, which is the limit. Leave some out with --where.`,
      );
    }
    this.times.push(event.time);
    this.ids?.push(event.id ?? "");
    this.sequences.push(this.indexOf("sequence", event.sequence ?? ONLY_SEQUENCE, line));
    this.marks.push(this.indexOf("mark", event.mark ?? UNMARKED, line));
    if (event.place !== undefined)
      this.places.push(event.place === "" ? Number.NaN : this.indexOf("place", event.place, line));
    for (let index = 0; index < this.numbers.length; index++) this.numbers[index].push(event.numbers[index]);
    for (let index = 0; index < this.attributes.length; index++) this.addAttribute(index);
  }

  /** `isWhole` says that no row was left out by a condition, so that what the file declares still holds. */
  build(isWhole: boolean): EventLog {
    const { plan, names, columns } = this;
    const declared = this.table.declared ?? {};
    const seen = new Set(names.mark.names);
    const keepsMarks =
      !plan.markOrder && (columns.mark ?? "mark") === "mark" && declared.marks?.some((mark) => seen.has(mark));
    const marks = names.mark.ordered(keepsMarks ? declared.marks : plan.markOrder?.filter((name) => seen.has(name)));
    const markIndices = indicesIn(marks, names.mark.names);
    const numbers = this.numbers.map((column) => column.take());
    const all: EventSequence = { id: "", times: this.times.take(), marks: this.marks.take() };
    for (let index = 0; index < this.count; index++) all.marks[index] = markIndices[all.marks[index]];
    if (plan.hasMagnitudes) all.magnitudes = numbers.pop();
    if (this.attributes.length > 0) all.attributes = this.takeAttributes();
    const sequenceOfEvent = this.sequences.take();
    const eventIds = this.ids?.take(all, sequenceOfEvent);
    if (eventIds) all.ids = eventIds;
    else delete columns.eventId;
    const log: EventLog = { sequences: [], marks, clock: plan.clock };
    if (plan.space) [log.space, all.positions] = [plan.space, withWholePositions(numbers)];
    if (columns.place !== undefined) {
      const places = names.place.ordered(declared.space?.kind === "places" ? declared.space.places : []);
      const placeIndices = indicesIn(places, names.place.names);
      log.space = { kind: "places", dimensions: 1, places };
      all.positions = [this.places.take().map((place) => placeIndices[place] ?? Number.NaN)];
    }

    const own =
      (columns.sequence ?? "sequence") === "sequence" &&
      (columns.sequence !== undefined || declared.sequences?.size === 1)
        ? declared.sequences
        : undefined;
    const present = new Set(names.sequence.names);
    const ids = names.sequence.ordered(
      [...(own?.keys() ?? [])].filter((id) => (isWhole && columns.sequence) || present.has(id)),
    );
    const groups = group(sequenceOfEvent, indicesIn(ids, names.sequence.names), ids.length);
    log.sequences = ids.map((id, index) => {
      const order = groups[index];
      const { times } = all;
      const isSorted = order.every((event, at) => at === 0 || times[order[at - 1]] <= times[event]);
      if (!isSorted) order.sort((left, right) => times[left] - times[right] || left - right);
      const sequence = { ...(isSorted && ids.length === 1 ? all : pickEvents(all, order)), id };
      const window = own?.get(id);
      if (!window) return sequence;
      // Declared windows are on the declared clock, which --time-unit may have replaced.
      const declaredLog = {
        ...log,
        clock: declared.clock ?? log.clock,
        sequences: [{ ...pickEvents(all, []), window }],
      };
      return { ...sequence, window: convertClock(declaredLog, log.clock).sequences[0].window };
    });
    return plan.counts?.withWindows(log) ?? log;
  }

  private addAttribute(index: number): void {
    const { values, categories } = this.attributes[index];
    const value = this.plan.attributes.values[index];
    values.push(typeof value === "number" ? value : categories.indexOf(value));
    if (categories.names.length <= LIMITS.categories) return;
    throw new InputError(
      `${this.table.name}: the attribute ${quoted(this.plan.attributes.headings[index].name)} has more than ` +
        `${counted(LIMITS.categories, "different value")}, which is the limit. An id is no use as an attribute: see --event-id.`,
    );
  }

  private takeAttributes(): NamedColumn[] {
    return this.plan.attributes.headings.map(({ name, kind }, index) => {
      const { values, categories } = this.attributes[index];
      const taken = values.take();
      return { name, values: kind === "number" ? taken : Array.from(taken, (code) => categories.names[code]) };
    });
  }

  private indexOf(role: "sequence" | "mark" | "place", name: string, line: number): number {
    const index = name.length > LIMITS.nameLength ? -1 : this.names[role].indexOf(name);
    if (index >= 0 && index < this.limits[role]) return index;
    const where = `${this.table.name}, ${this.table.unit} ${line}: column ${quoted(this.columns[role])}`;
    const excess =
      index < 0
        ? `a name of more than ${counted(LIMITS.nameLength, "character")}`
        : `more than ${counted(this.limits[role], role)}`;
    const folding = role === "mark" && index >= 0 ? ", or fold the rare ones with --max-marks" : "";
    throw new InputError(
      `${where} holds ${excess}, which is the limit. Pass --${role} to name another column or "none"${folding}.`,
    );
  }
}

/** A position that lacks one coordinate is missing altogether. */
function withWholePositions(axes: Float64Array[]): Float64Array[] {
  for (const axis of axes) {
    for (let index = 0; index < axis.length; index++) {
      if (Number.isNaN(axis[index])) for (const other of axes) other[index] = Number.NaN;
    }
  }
  return axes;
}

/** The indices of each group's events, in the order of the file. */
function group(keys: Int32Array, groupOfKey: number[], count: number): Uint32Array[] {
  const starts = new Uint32Array(count + 1);
  for (let index = 0; index < keys.length; index++) starts[groupOfKey[keys[index]] + 1]++;
  for (let index = 0; index < count; index++) starts[index + 1] += starts[index];
  const order = new Uint32Array(keys.length);
  const next = starts.slice();
  for (let index = 0; index < keys.length; index++) order[next[groupOfKey[keys[index]]]++] = index;
  return Array.from({ length: count }, (_, index) => order.subarray(starts[index], starts[index + 1]));
}
