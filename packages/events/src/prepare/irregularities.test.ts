import { Random } from "@aftershock/base";
import { describe, expect, it } from "vitest";
import { type Clock, type EventLog, scoredSpan } from "../event-log";
import { parseSpan, setUnobserved } from "../shape/unobserved";
import { localShiftOf } from "../time/local-shift";
import { zoneOffsets } from "../time/zones";
import { describeIrregularities, findBurst, findOutages } from "./irregularities";
import { observedPieces } from "./observed-pieces";
import { detectResolution, spreadTies } from "./resolution";

const DAYS: Clock = { kind: "date", unit: "day", zone: "America/New_York" };

function poisson(rate: number, from: number, to: number, seed = 1): number[] {
  const random = new Random(seed);
  const times: number[] = [];
  for (let time = from + random.exponential() / rate; time < to; time += random.exponential() / rate) times.push(time);
  return times;
}

function logOf(times: number[], clock: Clock = { kind: "number" }): EventLog {
  const sequence = { id: "a", times: Float64Array.from(times).sort(), marks: new Int32Array(times.length) };
  return { sequences: [sequence], marks: ["event"], clock };
}

const suggestedSpan = (warning: string, clock: Clock) =>
  parseSpan(/--unobserved (\S+)\.$/.exec(warning)?.[1] ?? "", clock, {});

describe("outages and bursts", () => {
  it.each([DAYS, { kind: "number" } as const])("names each outage with a span that removes no event", (clock) => {
    const times = poisson(10, 19_000, 19_200).filter((time) => !/^190[35]|^1915/.test(String(time)));
    const log = logOf(times, clock);
    expect(findOutages(log).map(({ start }) => Math.round(start))).toEqual([19_030, 19_050, 19_150]);
    const mended = setUnobserved(
      log,
      describeIrregularities(log).map((warning) => suggestedSpan(warning, clock)),
    );
    expect(mended.sequences[0].times).toHaveLength(times.length);
    expect(describeIrregularities(mended)).toEqual([]);
  });

  it("takes neither chance, nor nights and weekends, nor a slow spell for an outage", () => {
    const office = poisson(200, 0, 70).filter((time) => time % 7 < 5 && time % 1 < 1 / 3);
    const slowing = [...poisson(10, 0, 50), ...poisson(0.05, 50, 500)];
    const steady = Array.from({ length: 50 }, (_, seed) => poisson(1, 0, 300, seed));
    for (const times of [office, slowing, ...steady]) expect(describeIrregularities(logOf(times))).toEqual([]);
  });

  it("names a burst with a span that removes it", () => {
    const log = logOf([...poisson(5, 19_000, 19_200), ...poisson(100_000, 19_080, 19_080.007)], DAYS);
    expect(findBurst(log)?.share).toBeCloseTo(700 / 1700, 1);
    const mended = setUnobserved(log, [suggestedSpan(describeIrregularities(log)[0], DAYS)]);
    expect(Math.abs(mended.sequences[0].times.length - poisson(5, 19_000, 19_200).length)).toBeLessThan(2);
  });
});

it("scores every event and all the observed time once, in the pieces between unobserved spans", () => {
  const whole = logOf(poisson(2, 0, 100));
  whole.sequences[0].window = { start: 0, end: 100 };
  const log = setUnobserved(
    whole,
    [-5, 20, 50, 95].map((start) => ({ start, end: start + 10 })),
  );
  const { sequences } = observedPieces(log);
  const spans = sequences.map((piece) => scoredSpan(piece) ?? { first: 0, start: 0, end: 0 });
  expect(spans.flatMap(({ start, end }) => [start, end])).toEqual([5, 20, 30, 50, 60, 95]);
  const scored = sequences.flatMap(({ times }, piece) => [...times.subarray(spans[piece].first)]);
  expect(scored).toEqual([...log.sequences[0].times]);
  expect(sequences[1].times[spans[1].first - 1]).toBeCloseTo(sequences[0].times[sequences[0].times.length - 1] + 10);
});

describe("times that lie on a grid", () => {
  it.each([1e-6, 1e-3])("sees through ties that were nudged by %d", (nudge) => {
    const rounded = poisson(0.8, 0, 1000).map(Math.floor);
    const log = logOf(rounded.map((time, event) => time + nudge * (event - rounded.indexOf(time))));
    expect(detectResolution(log)).toMatchObject({ step: 1, nudged: true });
    expect(spreadTies(log).sequences[0].times).toEqual(spreadTies(logOf(rounded)).sequences[0].times);
  });

  it("keeps real, quick responses to a timer", () => {
    const random = new Random(2);
    const times = poisson(0.2, 0, 1000).flatMap((time) => [
      Math.floor(time),
      Math.floor(time) + 0.005 * random.uniform(),
    ]);
    expect(detectResolution(logOf(times)).nudged).toBeUndefined();
  });

  it("tells a schedule from rounding", () => {
    const weekdays = Array.from({ length: 100 }, (_, day) => day + 0.375).filter((time) => time % 7 < 5);
    expect(detectResolution(logOf(weekdays, DAYS))).toMatchObject({ schedule: 1, rounded: false });
    expect(detectResolution(logOf(poisson(3, 0, 100).map(Math.floor), DAYS))).toMatchObject({ step: 1, rounded: true });
  });
});

it("shifts to local time as the zone does, piece by piece", () => {
  const offsets = zoneOffsets("America/New_York");
  const shift = localShiftOf(DAYS);
  for (const time of poisson(0.5, 19_000, 20_000))
    expect(shift?.local(time)).toBe(time + offsets(time * 864e5) / 864e5);
  const pieces: number[][] = [];
  const change = Date.parse("2023-11-05T06:00Z") / 864e5;
  shift?.eachPiece(change - 1, 3, (local, length) => pieces.push([24 * (local - change), length]));
  expect(pieces.flat()).toEqual([-28, 1, -5, 2].map((value) => expect.closeTo(value)));
});
