import { type EventLog, scoredSpan } from "@aftershock/events";
import fc from "fast-check";
import { expect, test } from "vitest";
import { countNewEvents, splitNewEvents } from "./holdout";

function logOf(sequences: number[][]): EventLog {
  const columns = sequences.map((times, id) => ({
    id: String(id),
    times: Float64Array.from(times),
    marks: new Int32Array(times.length),
  }));
  return { sequences: columns, marks: ["event"], clock: { kind: "number" } };
}

/** "sequence:index" of every event in a part, or of only those that are scored. */
function eventsOf(log: EventLog | undefined, { scored }: { scored: boolean }): string[] {
  return (log?.sequences ?? []).flatMap((sequence) =>
    Array.from(sequence.times, (_, index) => `${sequence.id}:${index}`).slice(
      scored ? (scoredSpan(sequence)?.first ?? Infinity) : 0,
    ),
  );
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, time) => time);

test("a stream trains on its old events and the first of the new, and is tested on the latest", () => {
  const { train, validation, test: held } = splitNewEvents(logOf([upTo(200)]), logOf([upTo(100)]), 0.2);
  expect(
    [train, validation, held].map((part) => [part?.sequences[0].history, part?.sequences[0].times.length]),
  ).toEqual([
    [undefined, 160],
    [160, 180],
    [180, 200],
  ]);
});

test("new trials that each start at zero are held out whole, the last first", () => {
  const trials = (count: number): EventLog => logOf(upTo(count).map(() => upTo(5)));
  expect(splitNewEvents(trials(15), trials(5), 0.2).test?.sequences.map(({ id, history }) => [id, history])).toEqual([
    ["13", undefined],
    ["14", undefined],
  ]);
});

test("no test event is one that either model has seen", () => {
  const sequence = fc.record({ times: fc.array(fc.nat(30), { minLength: 1, maxLength: 25 }), seen: fc.nat(25) });
  const property = fc.property(fc.array(sequence, { minLength: 1, maxLength: 8 }), (sequences) => {
    const sorted = sequences.map(({ times }) => times.toSorted((a, b) => a - b));
    const log = logOf(sorted);
    const earlier = logOf(sorted.map((times, index) => times.slice(0, sequences[index].seen)));
    fc.pre(countNewEvents(log, earlier) > 0);
    const parts = splitNewEvents(log, earlier, 0.3);
    const seen = [earlier, parts.train, parts.validation].flatMap((part) => eventsOf(part, { scored: false }));
    expect(eventsOf(parts.test, { scored: true }).filter((event) => seen.includes(event))).toEqual([]);
    expect(eventsOf(parts.train, { scored: false })).toEqual(
      expect.arrayContaining(eventsOf(earlier, { scored: false })),
    );
    expect(parts.test).toBeDefined();
  });
  fc.assert(property, { seed: 1 });
});
