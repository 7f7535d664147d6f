import { InputError } from "@aftershock/base";
import { type EventLog, type EventSequence, LIMITS, type LogFrame, parseTime, sortEvents } from "@aftershock/events";

/** An event as a request gives it. */
export interface GivenEvent {
  time: number | string;
  sequence?: string | null;
  mark?: string | null;
  x?: number | null;
  y?: number | null;
  z?: number | null;
  place?: string | null;
  magnitude?: number | null;
}

/** The events as a log with the clock and space of `frame`, whose marks come first among its own. */
export function logOfEvents(events: GivenEvent[], frame: LogFrame & { sequences?: EventSequence[] }): EventLog {
  const { clock, space, sequences: known = [] } = frame;
  const onlySequence = known.length > 1 ? undefined : (known[0]?.id ?? "0");
  const marks = new Map(frame.marks.map((name, index) => [name, index]));
  const places = new Map(space?.kind === "places" ? space.places.map((name, index) => [name, index]) : []);
  const onlyMark = frame.marks.length === 1 ? frame.marks[0] : undefined;
  const groups = new Map<string, { event: GivenEvent; time: number; mark: number }[]>();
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
    const row = { event, mark, time: parseTime(event.time, clock, `${where}'s time`) };
    if (!groups.get(id)?.push(row)) groups.set(id, [row]);
  }
  if (marks.size > LIMITS.marks) throw new InputError(`A dataset may have at most ${LIMITS.marks} marks.`);
  const hasMagnitudes =
    known.some(({ magnitudes }) => magnitudes) || events.some(({ magnitude }) => typeof magnitude === "number");
  const coordinate = (event: GivenEvent, axis: "x" | "y" | "z"): number | null | undefined => {
    if (space?.kind !== "places") return event[axis];
    return event.place ? indexIn(places, nameOf(event.place, "An event", "place")) : undefined;
  };
  const sequences = [...groups].map(([id, rows]): EventSequence => {
    const column = (of: (event: GivenEvent) => number | null | undefined) =>
      Float64Array.from(rows, ({ event }) => of(event) ?? Number.NaN);
    const axes = (["x", "y", "z"] as const).slice(0, space?.dimensions);
    return sortEvents({
      id,
      times: Float64Array.from(rows, ({ time }) => time),
      marks: Int32Array.from(rows, ({ mark }) => mark),
      ...(space && { positions: axes.map((axis) => column((event) => coordinate(event, axis))) }),
      ...(hasMagnitudes && { magnitudes: column((event) => event.magnitude) }),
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
