import { Random } from "@aftershock/base";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { countEvents, type EventLog, scoredSpan } from "../event-log";
import { listEvents, logOf, read } from "../testing/files";
import { alignLog } from "./align";
import { mergeEvents } from "./merge";
import { countTies, detectResolution, spreadTies } from "./resolution";
import { parseSplit, splitData } from "./split";

function poisson(count: number, step = 0, origin = 0): number[] {
  const random = new Random(count);
  let time = 0;
  return Array.from({ length: count }, () => {
    time += random.exponential();
    return origin + (step > 0 ? Math.floor(time / step) * step : time);
  });
}

const logIn = async (content: string): Promise<EventLog> => (await read(content)).log;

describe("splitting", () => {
  it("deals out many sequences whole, each once, and the same way every time", () => {
    const log = logOf(Array.from({ length: 40 }, () => [0, 1]));
    const parts = Object.values(splitData({ log })).map(({ sequences }: EventLog) => sequences.map(({ id }) => id));
    expect(parts.map(({ length }) => length)).toEqual([28, 6, 6]);
    expect(new Set(parts.flat()).size).toBe(40);
    expect(splitData({ log })).toEqual(splitData({ log }));
    expect(Object.keys(splitData({ log }, "80/20"))).toEqual(["train", "test"]);
  });

  it("cuts a stream so that every event and every moment is scored exactly once", () => {
    const log = logOf([poisson(100, 1, 1)], { window: { start: 0, end: 500 } });
    const spans = Object.values(splitData({ log })).map(({ sequences: [part] }: EventLog) => ({
      ...scoredSpan(part),
      last: part.times.length,
    }));
    expect(spans.map(({ start }) => start)).toEqual([0, spans[0].end, spans[1].end]);
    expect(spans.map(({ first }) => first)).toEqual([0, spans[0].last, spans[1].last]);
    expect(spans[2]).toMatchObject({ end: 500, last: 100 });
    expect(spans[0].last).toBeGreaterThanOrEqual(70);
  });

  it.each(["70/30/30", "0/50/50", "a/b", "110/-10", "25/25/25/25", ""])("refuses %j", (split) => {
    expect(() => parseSplit(split)).toThrow(/add up to 100/);
  });
});

describe("resolution", () => {
  it.each([
    [1, 0],
    [0.25, 151_000],
    [1 / 60, 0.123],
    [0.37, 5],
  ])("is found for a step of %f from %f", (step, origin) => {
    const resolution = detectResolution(logOf([poisson(2000, step, origin)]));
    expect(resolution.step).toBeCloseTo(step, 6);
    expect(resolution).toMatchObject({ rounded: true, coarse: true });
  });

  it("is not seen in exact times, nor in the grid of 32-bit floats", () => {
    expect(detectResolution(logOf([poisson(2000)])).rounded).toBe(false);
    expect(detectResolution(logOf([poisson(2000).map(Math.fround)])).rounded).toBe(false);
  });

  it("leaves finely recorded times untouched, apart from ties", () => {
    const times = poisson(300, 1e-6);
    expect(spreadTies(logOf([times]))).toEqual(logOf([times]));
    const spread = spreadTies(logOf([[times[0], ...times]])).sequences[0].times;
    expect([spread[0], ...spread.slice(2)]).toEqual(times);
    expect(spread[1] - spread[0]).toSatisfy((gap: number) => gap > 0 && gap < 1e-6);
  });

  it("restores the gaps of a rounded Poisson process", () => {
    const { times } = spreadTies(logOf([poisson(5000, 2)])).sequences[0];
    const short = times.filter((time, index) => time - times[index - 1] < 0.5).length / times.length;
    expect(short).toBeCloseTo(1 - Math.exp(-0.5), 1);
  });

  it("spreads within the step and the window, leaving no ties", () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 0, max: 5 }), { minLength: 1, maxLength: 30 }),
        fc.boolean(),
        (list, coarse) => {
          const times = list.toSorted();
          const log = spreadTies(logOf([times], { window: { start: 0, end: 5 } }), { step: 1, rounded: true, coarse });
          const spread = [...log.sequences[0].times];
          expect([countTies(log), spread]).toEqual([0, spread.toSorted((left, right) => left - right)]);
          expect(spread.every((time, index) => time > 0 && time <= 5 && Math.abs(time - times[index]) <= 1)).toBe(true);
        },
      ),
      { seed: 1 },
    );
  });

  it("moves an event alike in every part of a split", () => {
    const { train, test } = splitData({ log: logOf([poisson(200, 1)]) });
    const resolution = detectResolution(train);
    const [early, all] = [train, test ?? train].map((part) => spreadTies(part, resolution).sequences[0].times);
    expect(all.slice(0, early.length)).toEqual(early);
  });
});

describe("aligning to a model", () => {
  it("uses its marks and its unit of time", async () => {
    const log = alignLog(await logIn("time,mark\n1970-01-02,b\n1970-01-03,z\n"), {
      marks: ["a", "other", "b"],
      clock: { kind: "date", unit: "hour" },
    });
    expect([[...log.sequences[0].times], [...log.sequences[0].marks]]).toEqual([
      [24, 48],
      [2, 1],
    ]);
  });

  it("refuses marks that it has never seen", async () => {
    const log = await logIn("time,mark\n1,z\n");
    expect(() => alignLog(log, { marks: ["a", "b"], clock: log.clock })).toThrow(/never seen the marks "z"/);
  });
});

describe("appending", () => {
  it("skips what is there, keeps true ties, and leaves old indices alone", async () => {
    const existing = await logIn("sequence,time,mark,x\ns,1,m,0\ns,2,m,\ns,2,m,\n");
    const incoming = await logIn("sequence,time,mark,x\ns,2,m,\ns,2,a,\ns,2,m,\ns,2,m,\ns,1,m,7\nr,1,m,0\n");
    const { log, added, skipped } = mergeEvents(existing, incoming);
    expect([skipped, log.marks, log.sequences.map(({ id }) => id)]).toEqual([2, ["m", "a"], ["s", "r"]]);
    expect(listEvents(added)).toEqual(["r 1 m 0", "s 1 m 7", "s 2 a NaN", "s 2 m NaN"]);
    expect(countEvents(mergeEvents(log, incoming).added)).toBe(0);
  });

  it("holds each event as often as the file with more copies of it does", () => {
    const times = fc.array(fc.integer({ min: 0, max: 4 })).map((list) => list.toSorted());
    fc.assert(
      fc.property(times, times, (old, fresh) => {
        const copies = (list: number[], time: number): number => list.filter((other) => other === time).length;
        const expected = [0, 1, 2, 3, 4].flatMap((time) =>
          new Array(Math.max(copies(old, time), copies(fresh, time))).fill(time),
        );
        expect([...mergeEvents(logOf([old]), logOf([fresh])).log.sequences[0].times]).toEqual(expected);
      }),
      { seed: 1 },
    );
  });

  it("drops an end of the window that new events pass, and refuses a file of another kind", async () => {
    const existing = logOf([[1, 2]], { window: { start: 0, end: 3 } });
    expect(mergeEvents(existing, logOf([[4]])).log.sequences[0].window).toEqual({ start: 0 });
    const dated = await logIn("time\n2024-01-01\n");
    expect(() => mergeEvents(existing, dated)).toThrow(/the new file has dates/);
  });
});
