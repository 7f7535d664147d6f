import {
  appendEvents,
  countEvents,
  cutIntoWindows,
  type EventLog,
  type EventSequence,
  type GrowingData,
} from "@aftershock/events";
import fc from "fast-check";
import { expect, it } from "vitest";
import type { DatasetVersion } from "../generated/client";
import { decodeChunk, encodeChunk } from "./chunks";
import { HeldDataset } from "./held-dataset";
import { pack, unpack } from "./packs";
import { joinPieces, type Piece } from "./pieces";
import { summarizeVersion } from "./version-summary";

type Row = { sequence: string; time: number; mark: number; id: string };

const CHOICES = { idsAreGiven: true, allowDistant: true };

function logOf(rows: Row[], end?: number): EventLog {
  const sequences = [...new Set(rows.map(({ sequence }) => sequence))].map((id): EventSequence => {
    const own = rows.filter(({ sequence }) => sequence === id).sort((left, right) => left.time - right.time);
    return {
      id,
      times: Float64Array.from(own, ({ time }) => time),
      marks: Int32Array.from(own, ({ mark }) => mark),
      ...(own.some((row) => row.id) && { ids: own.map((row) => row.id) }),
      ...(end !== undefined && { window: { start: 0, end } }),
    };
  });
  return {
    sequences,
    marks: rows.some(({ mark }) => mark > 1) ? ["a", "b", "c"] : ["a", "b"],
    clock: { kind: "number" },
  };
}

function listed(sequences: EventSequence[]): unknown {
  return sequences.map(({ id, window, times, marks, ids }) => [
    id,
    window,
    [...times].map((time, index) => [time, marks[index], ids?.[index] ?? ""]),
  ]);
}

function versionOf({ log }: GrowingData): DatasetVersion {
  const contents = { eventCount: countEvents(log), sequenceCount: log.sequences.length };
  return { ...contents, summary: summarizeVersion({ log }) } as unknown as DatasetVersion;
}

/** Makes each append to an excerpt and to the whole, and returns how many the excerpt could take. */
function compare(first: GrowingData, appends: Row[][]): number {
  let whole = first;
  let held = new HeldDataset(versionOf(whole), whole);
  let base = whole.log.sequences;
  let written: { version: number; pieces: Piece[]; expected: unknown }[] = [];
  let taken = 0;
  for (const [version, rows] of appends.entries()) {
    const incoming = logOf(rows);
    const { log, ...expected } = appendEvents(whole, incoming, CHOICES);
    whole = { ...whole, log };
    const excerpt = held.excerpt(incoming.sequences);
    const { log: after, ...counts } = appendEvents(excerpt, incoming, CHOICES);
    const growth = incoming.sequences.every(({ id }) => held.takes(id)) ? held.grow(excerpt.log, after) : undefined;
    if (!growth) {
      held = new HeldDataset(versionOf(whole), whole);
      base = log.sequences;
      written = [];
      continue;
    }
    taken++;
    const { pieces, ...contents } = growth;
    expect([counts, contents]).toEqual([expected, versionOf(whole)]);
    held.version = contents as unknown as DatasetVersion;
    written.push({ version, pieces, expected: listed(log.sequences) });
  }
  const packed = pack(written);
  const pieces = decodeChunk(encodeChunk(packed.pieces));
  const read = (from: number, to: number): Piece[] => unpack(pieces, packed.origins, from, to);
  for (const { version, expected } of written.slice(-20)) {
    expect(listed(joinPieces([...base, ...read(0, version)]))).toEqual(expected);
    expect(listed(joinPieces([...base, ...read(0, version - 3), ...read(version - 2, version)]))).toEqual(expected);
  }
  return taken;
}

it("makes of an excerpt what an append makes of the whole, and reads every version back from a pack", () => {
  const scenario = fc.constantFrom(["p"], ["p", "q", "r", "s"]).chain((names) => {
    const id = fc.oneof(fc.constant(""), fc.nat(40).map(String));
    const row = (latest: number, marks: number) =>
      fc.record({ sequence: fc.constantFrom(...names), time: fc.nat(latest), mark: fc.nat(marks), id });
    return fc.record({
      rows: fc.array(row(30, 1), { minLength: 4, maxLength: 30, size: "max" }),
      end: fc.constantFrom(undefined, 33.5),
      cut: fc.constantFrom(undefined, 4),
      appends: fc.array(fc.array(row(45, 2), { minLength: 1, maxLength: 3 }), { minLength: 5, maxLength: 15 }),
    });
  });
  let taken = 0;
  fc.assert(
    fc.property(scenario, ({ rows, end, cut, appends }) => {
      const log = logOf(rows, end);
      const report = { header: [], columns: {}, settings: {}, shaping: { stream: log.sequences[0].id } };
      taken += compare(cut ? { log: cutIntoWindows(log, cut), options: { cut }, report } : { log }, appends);
    }),
    { seed: 1, numRuns: 150 },
  );
  expect(taken).toBeGreaterThan(1000);
});

it("goes on alike once its changes have been joined to the columns", () => {
  const row = (time: number, id: number): Row => ({ sequence: "p", time, mark: 0, id: String(id) });
  const block = (start: number): Row[] => Array.from({ length: 400 }, (_, index) => row(start + index, start + index));
  const appends = [
    block(400),
    [row(3.5, 2), row(7, 900)],
    block(1000),
    block(1400),
    [row(5, 1799), row(8, 2)],
    block(0),
  ];
  expect(compare({ log: logOf(block(0)) }, appends)).toBe(appends.length);
});
