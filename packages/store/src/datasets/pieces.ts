import { isDeepStrictEqual } from "node:util";
import {
  countBefore,
  type EventSequence,
  filterEvents,
  haveSameAttributes,
  joinEvents,
  pickEvents,
} from "@aftershock/events";

/** Events that a version gives a sequence, and the sequence's window from then on. */
export interface Piece extends EventSequence {
  /** Ascending spans [from, to] in which the sequence's earlier pieces no longer count. */
  clears?: [from: number, to: number][];
}

/** Joins pieces, given in the order of writing, into sequences. Among ties the older events come first. */
export function joinPieces(pieces: Piece[]): EventSequence[] {
  const groups = new Map<string, Piece[]>();
  for (const piece of pieces) if (!groups.get(piece.id)?.push(piece)) groups.set(piece.id, [piece]);
  return [...groups.values()].map((group) => {
    const { clears: _, ...last } = group[group.length - 1];
    if (group.length === 1) return last;
    const joined = { ...last, ...joinEvents(group) };
    return group.some(({ clears }) => clears) ? withoutCleared(joined, group) : joined;
  });
}

function withoutCleared(joined: EventSequence, pieces: Piece[]): EventSequence {
  const writers = joinLabels(pieces, (place) => new Int32Array(pieces[place].times.length).fill(place));
  const isCleared = new Uint8Array(joined.times.length);
  for (const [place, { clears = [] }] of pieces.entries()) {
    for (const [from, to] of clears) {
      for (let index = countBefore(joined.times, from); joined.times[index] <= to; index++) {
        if (writers[index] < place) isCleared[index] = 1;
      }
    }
  }
  return filterEvents(joined, (index) => isCleared[index] === 0);
}

/** A label for each event of `joinEvents(pieces)`, from those that `labelsOf` gives the events of each piece. */
export function joinLabels(pieces: Piece[], labelsOf: (place: number) => Int32Array): Int32Array {
  return joinEvents(pieces.map(({ id, times }, place) => ({ id, times, marks: labelsOf(place) }))).marks;
}

/**
 * The pieces that make `after` of `before` when joined to it. Undefined where pieces cannot say it: a sequence is gone
 * or has changed its place. Between the times of excerpts there may be other events, so only single times are cleared.
 */
export function piecesBetween(
  before: EventSequence[],
  after: EventSequence[],
  { areExcerpts = false } = {},
): Piece[] | undefined {
  if (before.some(({ id }, index) => id !== after[index]?.id)) return undefined;
  return after.flatMap((sequence, index) =>
    index < before.length ? (pieceBetween(before[index], sequence, areExcerpts) ?? []) : sequence,
  );
}

/** Goes through the times of both. At each, the old events either lead the new ones, or are cleared and written anew. */
function pieceBetween(before: EventSequence, after: EventSequence, areExcerpts: boolean): Piece | undefined {
  const written: number[] = [];
  const clears: [number, number][] = [];
  const isSame = comparer(before, after);
  let old =
    before.times === after.times && before.marks === after.marks && before.ids === after.ids ? before.times.length : 0;
  let fresh = old;
  let isClearing = false;
  while (old < before.times.length || fresh < after.times.length) {
    const time = Math.min(before.times[old] ?? Infinity, after.times[fresh] ?? Infinity);
    const first = fresh;
    let isKept = true;
    for (; before.times[old] === time; old++) {
      if (isKept && after.times[fresh] === time && isSame(old, fresh)) fresh++;
      else isKept = false;
    }
    if (!isKept && isClearing) clears[clears.length - 1][1] = time;
    else if (!isKept) clears.push([time, time]);
    isClearing = !isKept && !areExcerpts;
    for (fresh = isKept ? fresh : first; after.times[fresh] === time; fresh++) written.push(fresh);
  }
  const { window, history } = after;
  const hasSameFrame = isDeepStrictEqual(window, before.window) && history === before.history;
  if (written.length === 0 && clears.length === 0 && hasSameFrame) return undefined;
  return { ...pickEvents(after, written), window, history, ...(clears.length > 0 && { clears }) };
}

function comparer(left: EventSequence, right: EventSequence): (inLeft: number, inRight: number) => boolean {
  const columnsOf = ({ marks, positions = [], magnitudes }: EventSequence): (Int32Array | Float64Array)[] => [
    marks,
    ...positions,
    ...(magnitudes ? [magnitudes] : []),
  ];
  const leftColumns = columnsOf(left);
  const rightColumns = columnsOf(right);
  return (inLeft, inRight) => {
    for (let column = 0; column < leftColumns.length; column++) {
      if (!Object.is(leftColumns[column][inLeft], rightColumns[column]?.[inRight])) return false;
    }
    if (!haveSameAttributes(left, inLeft, right, inRight)) return false;
    return (left.ids?.[inLeft] ?? "") === (right.ids?.[inRight] ?? "");
  };
}
