import { buffer, text } from "node:stream/consumers";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type Clock, type EventLog, type Space, TIME_UNITS } from "../event-log";
import { listEvents, logOf, read } from "../testing/files";
import { UNIT_MILLISECONDS } from "../time/clock";
import { writeEvents } from "./write-events";

const AWKWARD = [
  "None",
  "NA",
  "=1+1",
  "-1",
  "+x",
  "'@a",
  "a,b",
  'say "hi"',
  "two\nlines",
  "a;b",
  "#1",
  "# note",
  "007",
  "地震",
  "time",
  "2021-03-25",
  '="x"',
  "--",
];
const name = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ minLength: 1, maxLength: 6 }).filter((value) => value.trim() === value),
);
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 4 });
const number = fc.double({ min: -1e7, max: 1e7, noNaN: true }).map((value) => value + 0);
const clocks = fc.oneof(
  fc.constant<Clock>({ kind: "number" }),
  fc.constantFrom(...TIME_UNITS).map((unit): Clock => ({ kind: "date", unit })),
);
const spaces = fc.constantFrom<(Space | undefined)[]>(
  undefined,
  { kind: "euclidean", dimensions: 1 },
  { kind: "euclidean", dimensions: 3 },
  { kind: "geographic", dimensions: 2 },
  { kind: "places", dimensions: 1, places: ["=b", "NA", "a"] },
);
const event = fc.record({
  time: number,
  instant: fc.integer({ min: -4e12, max: 4e12 }),
  micros: fc.constantFrom(0, 0, 1, 999),
  mark: fc.nat(),
  place: fc.option(number),
  magnitude: fc.option(number),
});

const logs = fc
  .record({
    ids: names,
    marks: names,
    clock: clocks,
    space: spaces,
    hasMagnitudes: fc.boolean(),
    hasWindow: fc.boolean(),
    events: fc.array(fc.array(event, { maxLength: 5 }), { minLength: 4, maxLength: 4 }),
  })
  .map(({ ids, marks, clock, space, hasMagnitudes, hasWindow, events }): EventLog => {
    const sequences = ids.map((id, index) => {
      const list = events[index];
      const timeOf = ({ time, instant, micros }: (typeof list)[number]): number =>
        clock.kind === "number"
          ? time
          : (instant + (Math.abs(instant) < 2e12 ? micros / 1000 : 0)) / UNIT_MILLISECONDS[clock.unit];
      const coordinate = (place: number | null): number =>
        place === null ? Number.NaN : space?.kind === "places" ? Math.floor(Math.abs(place)) % 3 : (place % 90) + 0;
      return {
        id,
        times: Float64Array.from(list, timeOf).sort(),
        marks: Int32Array.from(list, ({ mark }) => mark % marks.length),
        positions:
          space &&
          Array.from({ length: space.dimensions }, () => Float64Array.from(list, ({ place }) => coordinate(place))),
        magnitudes: hasMagnitudes ? Float64Array.from(list, ({ magnitude }) => magnitude ?? Number.NaN) : undefined,
        window: hasWindow ? { start: -5e12, end: 5e12 } : undefined,
      };
    });
    return { sequences, marks, clock, space };
  })
  .filter(({ sequences }) => sequences.some(({ times }) => times.length > 0));

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) };

it.each(["easytpp", "parquet"] as const)("%s reads back as the very same log", async (format) => {
  await fc.assert(
    fc.asyncProperty(logs, async (log) => {
      expect((await read(await buffer(writeEvents(log, format)))).log).toEqual(log);
    }),
    RUNS,
  );
});

it("CSV reads back as the same events", async () => {
  const listed = (log: EventLog): string[] => listEvents(log).sort();
  await fc.assert(
    fc.asyncProperty(
      logs.filter(({ space }) => space?.kind !== "places"),
      async (log) => {
        const options = log.clock.kind === "date" ? { timeUnit: log.clock.unit } : { timeFormat: "number" as const };
        expect(listed((await read(await buffer(writeEvents(log, "csv")), options)).log)).toEqual(listed(log));
      },
    ),
    RUNS,
  );
});

it("CSV has only the columns that the log has, and names its places", async () => {
  expect(await text(writeEvents(logOf([[0.5, 2]]), "csv"))).toBe("time\n0.5\n2\n");
  const content = "sequence,time,mark,place\na,2021-03-25T00:00:00.000Z,b,'=c\n";
  expect(await text(writeEvents((await read(content)).log, "csv"))).toBe(content);
});

it("Parquet spans several row groups", async () => {
  const log = logOf([Array.from({ length: 100_001 }, (_, index) => index / 8)]);
  const { times } = (await read(await buffer(writeEvents(log, "parquet")))).log.sequences[0];
  expect(Buffer.from(times.buffer).equals(Buffer.from(log.sequences[0].times.buffer))).toBe(true);
});
