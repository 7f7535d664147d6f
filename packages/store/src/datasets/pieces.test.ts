import { type EventSequence, valueAt } from "@aftershock/events";
import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeChunk, encodeChunks } from "./chunks";
import { joinPieces, type Piece, piecesBetween } from "./pieces";

const event = fc.record({
  time: fc.nat(5),
  mark: fc.nat(1),
  size: fc.constantFrom(1, Number.NaN),
  id: fc.constantFrom("", "a"),
  cost: fc.constantFrom(2.5, Number.NaN),
  team: fc.constantFrom("", "red", "blue"),
});
const sequence = fc.record({ events: fc.array(event, { maxLength: 8 }), end: fc.option(fc.nat(9)) });

function listed(sequences: EventSequence[]): unknown {
  return sequences.map(({ id, window, times, marks, magnitudes, ids, attributes = [] }) => [
    id,
    window,
    [...times].map((time, index) => [time, marks[index], magnitudes?.[index], ids?.[index] ?? ""]),
    [...times].map((_, index) => attributes.map((column) => valueAt(column, index))),
  ]);
}

function stored(pieces: Piece[]): Piece[] {
  return [...encodeChunks(pieces)].flatMap(decodeChunk);
}

it("gives back every version from the differences between them, ties in their order", () => {
  const versions = fc.array(fc.array(sequence, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(versions, (history) => {
      let written: Piece[] = [];
      for (const version of history) {
        const sequences = version.map(({ events, end }, index): EventSequence => {
          const sorted = events.toSorted((left, right) => left.time - right.time);
          return {
            id: String(index),
            times: Float64Array.from(sorted, ({ time }) => time),
            marks: Int32Array.from(sorted, ({ mark }) => mark),
            magnitudes: Float64Array.from(sorted, ({ size }) => size),
            attributes: [
              { name: "cost", values: Float64Array.from(sorted, ({ cost }) => cost) },
              { name: "team", values: sorted.map(({ team }) => team) },
            ],
            ...(sorted.some(({ id }) => id) && { ids: sorted.map(({ id }) => id) }),
            ...(end !== null && { window: { end } }),
          };
        });
        const pieces = piecesBetween(joinPieces(written), sequences);
        written = pieces ? [...written, ...stored(pieces)] : stored(sequences);
        expect(listed(joinPieces(written))).toEqual(listed(sequences));
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

it("writes only what changed, and clears a span once though its piece fills several chunks", () => {
  const stream = (length: number, mark: number): EventSequence[] => [
    { id: "0", times: Float64Array.from({ length }, (_, index) => index), marks: new Int32Array(length).fill(mark) },
  ];
  expect(piecesBetween(stream(3, 0), stream(4, 0))?.map(({ times, clears }) => [[...times], clears])).toEqual([
    [[3], undefined],
  ]);
  const [joined] = joinPieces([
    ...stream(70_000, 0),
    ...stored(piecesBetween(stream(70_000, 0), stream(70_000, 1)) ?? []),
  ]);
  expect([joined.times.length, joined.marks.includes(0)]).toEqual([70_000, false]);
});
