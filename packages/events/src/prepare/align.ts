import { InputError, listNames } from "@aftershock/base";
import { type Clock, type EventLog, type EventSequence, type Space, UNMARKED } from "../event-log";
import { UNIT_MILLISECONDS, withCalendarOf } from "../time/clock";

/** The mark that rare marks are folded into. */
export const OTHER_MARK = "other";

/** What a log is to agree with: a model's spec, or another log. */
export interface LogFrame {
  marks: string[];
  clock: Clock;
  space?: Space;
}

/**
 * The same events in a model's terms: its mark and place indices, its unit of time and, if it has one, its space.
 * Marks that it has never seen go to its "other" mark if it has one, and are otherwise refused. A model without marks
 * ignores them. Where either clock is plain numbers, times are taken as they are. The log keeps its own zone and
 * holidays, and takes the model's where it has none.
 */
export function alignLog(log: EventLog, frame: LogFrame): EventLog {
  const marks =
    frame.marks.length === 1 && frame.marks[0] === UNMARKED ? log.marks.map(() => 0) : markTable(log, frame);
  const places = placeTable(log.space, frame.space);
  const converted = convertClock(log, frame.clock);
  const clock = withCalendarOf(converted.clock, frame.clock);
  const sequences = converted.sequences.map((sequence) => renumber(sequence, marks, places));
  return { ...converted, sequences, marks: frame.marks, clock, ...(places && { space: frame.space }) };
}

/** Dates counted in the unit of `clock`, with their own zone and holidays. A log of plain numbers comes back as it is. */
export function convertClock(log: EventLog, clock: Clock): EventLog {
  if (log.clock.kind !== "date" || clock.kind !== "date" || log.clock.unit === clock.unit) return log;
  const from = UNIT_MILLISECONDS[log.clock.unit];
  const to = UNIT_MILLISECONDS[clock.unit];
  // Whole milliseconds stay whole, so the result equals what reading the file in the new unit gives.
  const convert = (time: number): number =>
    (Math.round(time * from) / from === time ? Math.round(time * from) : time * from) / to;
  const sequences = log.sequences.map((sequence) => {
    const converted = { ...sequence, times: sequence.times.map(convert) };
    if (sequence.window) {
      const ends = Object.entries(sequence.window).filter(([, time]) => time !== undefined);
      converted.window = Object.fromEntries(ends.map(([end, time]) => [end, convert(time)]));
    }
    return converted;
  });
  const unobserved = log.unobserved?.map(({ start, end }) => ({ start: convert(start), end: convert(end) }));
  const table = log.covariates;
  return {
    ...log,
    sequences,
    clock: { ...log.clock, unit: clock.unit },
    ...(unobserved && { unobserved }),
    ...(table && { covariates: { ...table, starts: table.starts.map(convert), end: convert(table.end) } }),
  };
}

/** A sequence whose marks, and places if a table is given, are looked up in tables of new indices. */
export function renumber(sequence: EventSequence, marks: number[], places?: number[]): EventSequence {
  const renumbered = { ...sequence, marks: sequence.marks.map((mark) => marks[mark]) };
  if (places && sequence.positions) {
    renumbered.positions = [sequence.positions[0].map((place) => places[place] ?? Number.NaN)];
  }
  return renumbered;
}

/** Where each of `names` stands in `known`, or -1. */
export function indicesIn(known: string[], names: string[]): number[] {
  const indices = new Map(known.map((name, index) => [name, index]));
  return names.map((name) => indices.get(name) ?? -1);
}

function markTable(log: EventLog, frame: LogFrame): number[] {
  const other = frame.marks.indexOf(OTHER_MARK);
  const isUnmarked = log.marks.length === 1 && log.marks[0] === UNMARKED;
  if (isUnmarked && frame.marks.length === 1) return [0];
  const table = indicesIn(frame.marks, log.marks).map((index) => (index < 0 && !isUnmarked ? other : index));
  const unknown = log.marks.filter(
    (_, mark) => table[mark] < 0 && log.sequences.some((sequence) => sequence.marks.includes(mark)),
  );
  if (unknown.length === 0) return table;
  const problem = isUnmarked ? "The data has no marks" : `The model has never seen the marks ${listNames(unknown)}`;
  throw new InputError(
    `${problem}; the model's marks are ${listNames(frame.marks)}. Name the mark column with --mark, leave rows out with --where, or fit again.`,
  );
}

function placeTable(space: Space | undefined, wanted: Space | undefined): number[] | undefined {
  if (space?.kind !== "places" || wanted?.kind !== "places") return undefined;
  return indicesIn(wanted.places, space.places).map((index) => (index < 0 ? Number.NaN : index));
}
