import { InputError, quoted } from "@aftershock/base";
import {
  type Clock,
  formatTime,
  parseTime,
  type ScoreFile,
  UNIT_MILLISECONDS,
  UNMARKED,
  withoutPart,
} from "@aftershock/events";
import { assignBlocks, SPACE_SUFFIX } from "@aftershock/process";
import type { BlockScores } from "../evaluation/results";
import type { EventScores } from "./event-scores";

/** The events that a file must score. */
export type ScoredEventList = Pick<EventScores, "clock" | "sequence" | "mark"> & {
  index: ArrayLike<number>;
  time: ArrayLike<number>;
};

/** Times that another program wrote with six decimals, or held as 32-bit floats, still match. */
const TIME_TOLERANCE = { absolute: 1e-6, relative: 2e-7 };

/**
 * A file's scores in the blocks of a paired test. Its rows may come in any order. Throws an `InputError` that names the
 * first difference unless it scores exactly the events of `expected`, which are those that `owner` scores.
 */
export function matchScoreFile(file: ScoreFile, expected: ScoredEventList, owner: string): BlockScores {
  const rows = matchRows(file, expected, owner);
  const { sequence } = expected;
  const offsets = [...sequence.keys()].filter((event) => sequence[event] !== sequence[event - 1]);
  const blocks = assignBlocks({ offsets, count: sequence.length });
  const sums = (scoreOf: (row: number) => number): number[] => {
    const totals = new Array<number>(blocks[blocks.length - 1] + 1).fill(0);
    for (const [event, row] of rows.entries()) totals[blocks[event]] += scoreOf(row);
    return totals;
  };
  const { logLikelihood, spaceLogLikelihood: space } = file;
  return {
    fingerprint: space ? SPACE_SUFFIX : "",
    events: sums(() => 1),
    logLikelihood: sums((row) => logLikelihood[row] - (space?.[row] ?? 0)),
    ...(space && { spaceLogLikelihood: sums((row) => space[row]) }),
  };
}

/** An evaluation's own scores as a file, so that both sides of a test fall into the same blocks. */
export function asScoreFile(scores: EventScores, name: string): ScoreFile {
  return {
    name,
    placeOf: (row) => `event ${row + 1}`,
    sequence: scores.sequence,
    index: Array.from(scores.index),
    time: Array.from(scores.time),
    mark: scores.mark,
    logLikelihood: Array.from(scores.logLikelihood),
    spaceLogLikelihood: scores.spaceLogLikelihood && Array.from(scores.spaceLogLikelihood),
  };
}

/** The events of a file, by sequence and in order, for another file to be held to. */
export function eventsOfFile(file: ScoreFile): ScoredEventList {
  const clock: Clock = typeof file.time[0] === "string" ? { kind: "date", unit: "day" } : { kind: "number" };
  const places = new Map([...new Set(file.sequence)].map((id, place) => [id, place]));
  const placeOf = (row: number): number => places.get(file.sequence[row]) ?? 0;
  const rows = [...file.sequence.keys()].sort((a, b) => placeOf(a) - placeOf(b) || file.index[a] - file.index[b]);
  return {
    clock,
    sequence: rows.map((row) => file.sequence[row]),
    index: rows.map((row) => file.index[row]),
    time: rows.map((row) => timeOf(file, row, clock)),
    mark: rows.map((row) => file.mark?.[row] ?? UNMARKED),
  };
}

/** For each expected event, its row of the file. */
function matchRows(file: ScoreFile, expected: ScoredEventList, owner: string): number[] {
  const { clock, sequence, index, time, mark } = expected;
  const refuse = (difference: string): InputError =>
    new InputError(`${file.name} does not score the same events as ${owner}. ${difference}`);
  const idOf = sequenceIds(file.sequence, sequence);
  const eventName = (id: string, place: number): string => `event ${place} of sequence ${quoted(id)}`;
  const unmatched = new Map<string, number>();
  for (const [row, id] of file.sequence.entries()) {
    const key = `${file.index[row]} ${idOf(id)}`;
    if (unmatched.has(key)) throw refuse(`At ${file.placeOf(row)} it repeats ${eventName(id, file.index[row])}.`);
    unmatched.set(key, row);
  }
  const counts = `It has ${file.sequence.length} rows, for ${sequence.length} scored events. Indices count from 0.`;
  const isUnmarked = mark.every((each) => each === UNMARKED);
  if (!file.mark && new Set(mark).size > 1) throw refuse('It has no column "mark".');
  const rows = sequence.map((id, event) => {
    const name = (): string => eventName(id, index[event]);
    const key = `${index[event]} ${idOf(id)}`;
    const row = unmatched.get(key);
    if (row === undefined) throw refuse(`It lacks ${name()}, at time ${formatTime(time[event], clock)}. ${counts}`);
    unmatched.delete(key);
    if (!(Math.abs(timeOf(file, row, clock) - time[event]) <= toleranceAt(expected, event))) {
      const times = `${file.time[row]}, and not ${formatTime(time[event], clock)}`;
      throw refuse(`At ${file.placeOf(row)}, ${name()} has the time ${times}.`);
    }
    if (file.mark && !isUnmarked && !isSameName(file.mark[row], mark[event])) {
      throw refuse(
        `At ${file.placeOf(row)}, ${name()} has the mark ${quoted(file.mark[row])}, and not ${quoted(mark[event])}.`,
      );
    }
    return row;
  });
  for (const row of unmatched.values()) {
    const name = eventName(file.sequence[row], file.index[row]);
    const first = file.index[row] === 0 ? " With no observation window, a sequence's first event is history only." : "";
    throw refuse(`At ${file.placeOf(row)} it has ${name}, which is not scored here. ${counts}${first}`);
  }
  return rows;
}

/** A folder's "test/7" is "7" to a program that read the test file alone, and a single stream may have any name. */
function sequenceIds(given: string[], expected: string[]): (id: string) => string {
  const lists = [given, expected].map((ids) => [...new Set(ids)]);
  if (lists.every((ids) => ids.length === 1)) return () => "";
  const plain = (id: string): string => withoutPart(id).replace(/^(\d+)\.0+$/, "$1");
  return lists.every((ids) => new Set(ids.map(plain)).size === ids.length) ? plain : (id) => id;
}

function isSameName(given: string, expected: string): boolean {
  return given.normalize() === expected.normalize() || (given !== "" && Number(given) === Number(expected));
}

function timeOf(file: ScoreFile, row: number, clock: Clock): number {
  return parseTime(file.time[row], clock, `In ${file.name}, the time at ${file.placeOf(row)}`);
}

function toleranceAt({ clock, time }: ScoredEventList, event: number): number {
  if (clock.kind === "date") return 1 / UNIT_MILLISECONDS[clock.unit];
  return TIME_TOLERANCE.absolute + TIME_TOLERANCE.relative * Math.abs(time[event]);
}
