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
  const groups = new Map<string, EventSequence[]>();
  for (const { clears, ...piece } of pieces) {
    const earlier = groups.get(piece.id) ?? [];
    const group = clears ? earlier.map((each) => outside(each, clears)) : earlier;
    group.push(piece);
    groups.set(piece.id, group);
  }
  return [...groups.values()].map((group) =>
    group.length === 1 ? group[0] : { ...group[group.length - 1], ...joinEvents(group) },
  );
}

function outside(piece: EventSequence, spans: [number, number][]): EventSequence {
  const { times } = piece;
  let isCleared: Uint8Array | undefined;
  for (const [from, to] of spans) {
    const low = countBefore(times, from);
    const high = countBefore(times, to, true);
    if (high > low) isCleared = (isCleared ?? new Uint8Array(times.length)).fill(1, low, high);
  }
  return isCleared ? filterEvents(piece, (index) => isCleared[index] === 0) : piece;
}

/**
 * The pieces that make `after` of `before` when joined to it. Undefined where pieces cannot say it: a sequence is gone
 * or has changed its place.
 */
export function piecesBetween(before: EventSequence[], after: EventSequence[]): Piece[] | undefined {
  if (before.some(({ id }, index) => id !== after[index]?.id)) return undefined;
  return after.flatMap((sequence, index) =>
    index < before.length ? (pieceBetween(before[index], sequence) ?? []) : sequence,
  );
}

/** Goes through the times of both. At each, the old events either lead the new ones, or are cleared and written anew. */
function pieceBetween(before: EventSequence, after: EventSequence): Piece | undefined {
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
    isClearing = !isKept;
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
