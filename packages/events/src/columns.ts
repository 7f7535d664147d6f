import { joinAttributes } from "./attributes";
import type { EventSequence } from "./event-log";

/** Events [from, to) of a sequence, as views of its columns, with no window and no history. */
export function sliceEvents(sequence: EventSequence, from: number, to: number): EventSequence {
  const slice = mapColumns(sequence, (column) => column.subarray(from, to) as typeof column);
  if (sequence.ids) slice.ids = sequence.ids.slice(from, to);
  if (sequence.attributes) {
    slice.attributes = sequence.attributes.map(({ name, values }) => ({
      name,
      values: Array.isArray(values) ? values.slice(from, to) : values.subarray(from, to),
    }));
  }
  return slice;
}

/** The events at `indices`, in that order, with no window and no history. */
export function pickEvents(sequence: EventSequence, indices: ArrayLike<number>): EventSequence {
  const { ids } = sequence;
  const events = mapColumns(sequence, (column) => {
    const picked = column instanceof Int32Array ? new Int32Array(indices.length) : new Float64Array(indices.length);
    for (let index = 0; index < indices.length; index++) picked[index] = column[indices[index]];
    return picked as typeof column;
  });
  if (ids) events.ids = Array.from(indices, (index) => ids[index]);
  if (sequence.attributes) {
    events.attributes = sequence.attributes.map(({ name, values }) => ({
      name,
      values: Array.isArray(values)
        ? Array.from(indices, (index) => values[index])
        : Float64Array.from(indices, (index) => values[index]),
    }));
  }
  return events;
}

/** A sequence with its window, and only the events whose index passes. */
export function filterEvents(sequence: EventSequence, keeps: (index: number) => boolean): EventSequence {
  const kept: number[] = [];
  for (let index = 0; index < sequence.times.length; index++) if (keeps(index)) kept.push(index);
  return kept.length === sequence.times.length ? sequence : { ...sequence, ...pickEvents(sequence, kept) };
}

/** The events of all `pieces` in time order, earlier pieces first among ties, under the first one's id. */
export function joinEvents(pieces: EventSequence[]): EventSequence {
  const length = pieces.reduce((sum, piece) => sum + piece.times.length, 0);
  const join = <Column extends Float64Array | Int32Array>(
    joined: Column,
    columnOf: (piece: EventSequence) => Column | undefined,
  ): Column => {
    let offset = 0;
    for (const piece of pieces) {
      const column = columnOf(piece);
      if (column) joined.set(column, offset);
      else joined.fill(Number.NaN, offset, offset + piece.times.length);
      offset += piece.times.length;
    }
    return joined;
  };
  const numbers = (): Float64Array => new Float64Array(length);
  const joined: EventSequence = {
    id: pieces[0].id,
    times: join(numbers(), (piece) => piece.times),
    marks: join<Int32Array>(new Int32Array(length), (piece) => piece.marks),
  };
  const axes = pieces.find((piece) => piece.positions)?.positions;
  if (axes) joined.positions = axes.map((_, axis) => join(numbers(), (piece) => piece.positions?.[axis]));
  if (pieces.some((piece) => piece.magnitudes)) joined.magnitudes = join(numbers(), (piece) => piece.magnitudes);
  if (pieces.some((piece) => piece.ids)) {
    joined.ids = joinLists(pieces.map(({ ids, times }) => ids ?? new Array<string>(times.length).fill("")));
  }
  const attributes = joinAttributes(pieces);
  if (attributes) joined.attributes = attributes;
  return sortEvents(joined);
}

/** A sequence in time order, ties keeping theirs. One that is in order already comes back as it is. */
export function sortEvents(sequence: EventSequence): EventSequence {
  const order = timeOrder(sequence.times);
  return order ? { ...sequence, ...pickEvents(sequence, order) } : sequence;
}

/**
 * The indices that put `times` in order, ties keeping theirs, or undefined if they are in order. Only what follows the
 * ordered beginning is sorted, so a few late events after a million cost one pass.
 */
function timeOrder(times: Float64Array): Uint32Array | undefined {
  let sorted = 1;
  while (sorted < times.length && times[sorted - 1] <= times[sorted]) sorted++;
  if (sorted >= times.length) return undefined;
  const rest = new Uint32Array(times.length - sorted).map((_, index) => sorted + index);
  rest.sort((left, right) => times[left] - times[right] || left - right);
  const order = new Uint32Array(times.length);
  let early = 0;
  let late = 0;
  for (let place = 0; place < order.length; place++) {
    const takesEarly = late === rest.length || (early < sorted && times[early] <= times[rest[late]]);
    order[place] = takesEarly ? early++ : rest[late++];
  }
  return order;
}

/** The number of ascending `times` that lie before `time`, or at it too if `inclusive`. */
export function countBefore(times: Float64Array, time: number, inclusive = false): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time || (inclusive && times[middle] === time)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** As `flat`, which is many times slower on long lists. `concat` takes only so many arguments. */
function joinLists(lists: string[][]): string[] {
  let joined: string[] = [];
  for (let from = 0; from < lists.length; from += 10_000) joined = joined.concat(...lists.slice(from, from + 10_000));
  return joined;
}

function mapColumns(
  { id, times, marks, positions, magnitudes, covariates }: EventSequence,
  change: <Column extends Float64Array | Int32Array>(column: Column) => Column,
): EventSequence {
  const sequence: EventSequence = { id, times: change(times), marks: change(marks) };
  if (positions) sequence.positions = positions.map(change);
  if (magnitudes) sequence.magnitudes = change(magnitudes);
  if (covariates) sequence.covariates = covariates;
  return sequence;
}
