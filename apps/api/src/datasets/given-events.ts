import { InputError } from "@aftershock/base";
import {
  attributeHeadings,
  type EventLog,
  type EventSequence,
  type GrowingData,
  joinWindows,
  LIMITS,
  type LogFrame,
  MISSING_MARK,
  markByCentres,
  parseBins,
  parseTime,
  readingZone,
  sortEvents,
  streamsOf,
} from "@aftershock/events";
import { type AttributeValues, attributeColumnsOf, checkedAttributes, headingsOfGiven } from "./given-attributes";

/** An event as a request gives it. */
export interface GivenEvent {
  id?: string | null;
  time: number | string;
  sequence?: string | null;
  mark?: string | null;
  x?: number | null;
  y?: number | null;
  z?: number | null;
  place?: string | null;
  magnitude?: number | null;
  attributes?: unknown;
}

/** Events to append, in the dataset's terms. One with no mark gets it as a row of the first file would have. */
export function eventsForDataset(events: GivenEvent[], dataset: GrowingData): EventLog {
  const streams = streamsOf(dataset);
  const { clock } = streams;
  const frame = { ...streams, clock: clock.kind === "date" ? { ...clock, zone: readingZone(dataset) } : clock };
  // A log is in the order of time, whereas of two events with one id the one that was sent later counts.
  const lastOfId = new Map(events.map((event) => [JSON.stringify([event.sequence, event.id]), event]));
  const settled = events.map(
    (event) => (event.id && lastOfId.get(JSON.stringify([event.sequence, event.id]))) || event,
  );
  const marked = settled.some(({ mark }) => !mark) ? withMadeMarks(settled, dataset, frame) : settled;
  return joinWindows(logOfEvents(marked, frame), dataset);
}

function withMadeMarks(events: GivenEvent[], { options, report }: GrowingData, frame: EventLog): GivenEvent[] {
  const centres = report?.shaping?.centres;
  if (centres) {
    const placed = events.map((event, time) => ({ ...event, time, sequence: "all", mark: MISSING_MARK }));
    const { marks, sequences } = markByCentres(logOfEvents(placed, { ...frame, clock: { kind: "number" } }), centres);
    return events.map((event, index) => ({ ...event, mark: event.mark || marks[sequences[0].marks[index]] }));
  }
  if (options?.binMarks === undefined || report?.columns.mark !== report?.columns.magnitude) return events;
  const bins = parseBins(options.binMarks);
  return events.map((event) =>
    event.mark || typeof event.magnitude !== "number" ? event : { ...event, mark: bins.nameOf(event.magnitude) },
  );
}

/** The events as a log with the clock and space of `frame`, whose marks come first among its own. */
export function logOfEvents(events: GivenEvent[], frame: LogFrame & { sequences?: EventSequence[] }): EventLog {
  const { clock, space, sequences: known = [] } = frame;
  const onlySequence = known.length > 1 ? undefined : (known[0]?.id ?? "0");
  const marks = new Map(frame.marks.map((name, index) => [name, index]));
  const places = new Map(space?.kind === "places" ? space.places.map((name, index) => [name, index]) : []);
  const onlyMark = frame.marks.length === 1 ? frame.marks[0] : undefined;
  const headings = frame.sequences ? attributeHeadings(known) : headingsOfGiven(events);
  const groups = new Map<string, { event: GivenEvent; time: number; mark: number; attributes: AttributeValues }[]>();
  for (const [index, event] of events.entries()) {
    const where = `Event ${index + 1}`;
    const id = nameOf(event.sequence ?? onlySequence, where, "sequence");
    const mark = indexIn(marks, nameOf(event.mark ?? onlyMark, where, "mark"));
    if (!space && (event.x ?? event.y ?? event.z ?? event.place ?? null) !== null) {
      throw new InputError(`${where} has a position, and the data have none. Leave it out.`);
    }
    if (clock.kind === "date" && typeof event.time === "number") {
      throw new InputError(`${where} has a number for its time, and the data have dates. Write it in ISO 8601.`);
    }
    if (event.id && event.id.length > LIMITS.nameLength) {
      throw new InputError(`${where} has an id of more than ${LIMITS.nameLength} characters. Shorten it.`);
    }
    const attributes = checkedAttributes(event.attributes, headings, where);
    const row = { event, mark, attributes, time: parseTime(event.time, clock, `${where}'s time`) };
    if (!groups.get(id)?.push(row)) groups.set(id, [row]);
  }
  if (marks.size > LIMITS.marks) throw new InputError(`A dataset may have at most ${LIMITS.marks} marks.`);
  const hasMagnitudes =
    known.some(({ magnitudes }) => magnitudes) || events.some(({ magnitude }) => typeof magnitude === "number");
  const hasIds = events.some(({ id }) => id);
  const axes = (["x", "y", "z"] as const).slice(0, space?.dimensions);
  const coordinate = (event: GivenEvent, axis: "x" | "y" | "z"): number | null | undefined => {
    // As in a file, a position that lacks one coordinate is missing altogether.
    if (space?.kind !== "places") return axes.every((each) => typeof event[each] === "number") ? event[axis] : null;
    return event.place ? indexIn(places, nameOf(event.place, "An event", "place")) : undefined;
  };
  const sequences = [...groups].map(([id, rows]): EventSequence => {
    const column = (of: (event: GivenEvent) => number | null | undefined) =>
      Float64Array.from(rows, ({ event }) => of(event) ?? Number.NaN);
    return sortEvents({
      id,
      times: Float64Array.from(rows, ({ time }) => time),
      marks: Int32Array.from(rows, ({ mark }) => mark),
      ...(space && { positions: axes.map((axis) => column((event) => coordinate(event, axis))) }),
      ...(hasMagnitudes && { magnitudes: column((event) => event.magnitude) }),
      ...(headings.length > 0 && { attributes: attributeColumnsOf(rows, headings) }),
      ...(hasIds && { ids: rows.map(({ event }) => event.id ?? "") }),
    });
  });
  const grown = space?.kind === "places" ? { ...space, places: [...places.keys()] } : space;
  return { sequences, marks: [...marks.keys()], clock, space: grown };
}

function nameOf(name: string | undefined, where: string, what: string): string {
  if (!name) throw new InputError(`${where} needs a ${what}, since the data have more than one.`);
  if (name.length <= LIMITS.nameLength) return name;
  throw new InputError(`${where} has a ${what} of more than ${LIMITS.nameLength} characters. Shorten it.`);
}

function indexIn(indices: Map<string, number>, name: string): number {
  const index = indices.get(name) ?? indices.size;
  indices.set(name, index);
  return index;
}
