import { InputError } from "@aftershock/base";
import { countBefore, type EventLog, sliceEvents } from "@aftershock/events";
import { describe, expect, test } from "vitest";
import { FIRST_DAY, SHAPES, simulateTraffic, type Traffic } from "../testing/traffic";
import { alarmsOf } from "./alarms";
import { Feed } from "./feed";
import { monitor } from "./monitor";
import { Watch } from "./watch";

const PAST = 28;
const from = FIRST_DAY + PAST;
const HOUR = 1 / 24;

function during(start: number, end: number, factor: number): NonNullable<Traffic["factorAt"]> {
  return (day) => (day >= start && day < end ? factor : 1);
}

async function alarmsOn(traffic: Traffic, change: Partial<EventLog> = {}) {
  const { alarms } = await monitor({ ...simulateTraffic(traffic, 1), ...change }, { from });
  return alarms.map((alarm) => ({ ...alarm, time: alarm.time - FIRST_DAY, since: alarm.since - FIRST_DAY }));
}

function between(log: EventLog, start: number, end: number): EventLog {
  const [all] = log.sequences;
  return {
    ...log,
    sequences: [sliceEvents(all, countBefore(all.times, start, true), countBefore(all.times, end, true))],
  };
}

describe("an episode is one alarm", () => {
  const start = 30 + 10 * HOUR;
  test.each([
    ["a tripling for an afternoon", "surge", 3, 31, 2],
    ["a tripling for good", "surge", 3, Infinity, 2],
    ["a tripling that ends after it has become normal", "surge", 3, 44, 2],
    ["a dead feed that comes back", "drop", 0, 45, 3],
    ["a halving for good", "drop", 0.5, Infinity, 30],
  ])("%s", async (_, kind, factor, end, hours) => {
    const alarms = await alarmsOn({ days: 60, factorAt: during(start, end, factor) });
    expect(alarms).toMatchObject([{ kind }]);
    expect(alarms[0].time).toBeGreaterThan(start);
    expect(alarms[0].time).toBeLessThan(start + hours * HOUR);
    expect(Math.abs(alarms[0].since - start)).toBeLessThan(hours * HOUR);
  });

  test("a mark that takes another's place", async () => {
    const factorAt = (day: number, mark: number): number => (day > start ? [0.4, 1, 4.6][mark] : 1);
    expect(await alarmsOn({ days: 60, shares: [0.6, 0.3, 0.1], factorAt })).toMatchObject([
      { kind: "mix", mark: "kind 2" },
    ]);
  });

  test("a flood of one mark", async () => {
    const factorAt = (day: number, mark: number): number => (mark === 1 ? during(start, 31, 15)(day, mark) : 1);
    expect(await alarmsOn({ days: 40, shares: [0.8, 0.2], factorAt })).toMatchObject([{ mark: "kind 1" }]);
  });

  test("a sudden flood of a rare mark, which is a surge", async () => {
    const factorAt = (day: number, mark: number): number => (mark === 1 ? during(start, 30.5, 2000)(day, mark) : 1);
    const alarms = await alarmsOn({ days: 33, daily: 1000, shares: [0.98, 0.02], factorAt });
    expect(alarms).toMatchObject([{ kind: "surge", mark: "kind 1" }]);
  });

  test("a day of dates alone", async () => {
    const alarms = await alarmsOn({ days: 40, datesOnly: true, factorAt: during(30, 31, 3) });
    expect(alarms).toMatchObject([{ kind: "surge", time: 30, since: 30 }]);
  });

  test("a dead feed in plain numbers", async () => {
    const alarms = await alarmsOn({ days: 40, factorAt: during(start, 32, 0) }, { clock: { kind: "number" } });
    expect(alarms).toMatchObject([{ kind: "drop", observed: 0 }]);
    expect(alarms[0].time).toBeLessThan(start + 3 * HOUR);
  });
});

describe("no alarm for", () => {
  const daysOff = (days: number[]) => (day: number) => (days.includes(Math.floor(day)) ? 0.1 : 1);
  const berlin = { days: 100, shape: SHAPES.shop, zone: "Europe/Berlin" };
  test.each<[string, Traffic, Partial<EventLog>?]>([
    [
      "a change of the clocks, and the first holidays of the zone's country",
      { ...berlin, factorAt: daysOff([88, 91]) },
    ],
    ["a change of the clocks in a zone that was not given", berlin, { clock: { kind: "date", unit: "day" } }],
    ["a day off like an earlier one", { days: 50, factorAt: daysOff([14, 42]) }],
    ["a drifting level", { days: 70, factorAt: (day) => 1 + day / 200 }],
    ["bursts and uneven days", { days: 70, branching: 0.5, daySpread: 0.2, shares: [0.7, 0.3] }],
  ])("%s", async (_, traffic, change) => {
    expect(await alarmsOn(traffic, change)).toEqual([]);
  });

  test("time that was not observed", async () => {
    const unobserved = [{ start: FIRST_DAY + 30.5, end: FIRST_DAY + 33 }];
    expect(await alarmsOn({ days: 40, factorAt: during(30.5, 33, 0) }, { unobserved })).toEqual([]);
  });
});

describe("only the past counts", () => {
  const factorAt = (day: number, mark: number): number =>
    during(29.5, 30, 3)(day, mark) * during(32.45, 33, 0)(day, mark) * during(36.4, 38, [0.25, 4][mark])(day, mark);
  const log = simulateTraffic({ days: 42, shares: [0.8, 0.2], factorAt }, 2);

  test("cutting the data at an alarm leaves it as it was", async () => {
    const { alarms } = await monitor(log, { from });
    expect(alarms.map(({ kind }) => kind)).toEqual(["surge", "drop", "mix"]);
    for (const [index, { time, kind }] of alarms.entries()) {
      const cut = await monitor(between(log, 0, time), { from, ...(kind === "drop" && { until: time }) });
      expect(cut.alarms).toEqual(alarms.slice(0, index + 1));
    }
  });

  test("a watch that is fed as time passes, and restarted from its state, raises the same alarms", async () => {
    const settings = { from, falseAlarmsPerYear: 1 };
    const feed = await Feed.of(between(log, 0, from));
    let watch = new Watch(feed, settings);
    for (let turn = 1; turn <= 14 * 24; turn++) {
      const now = from + turn * HOUR;
      if (turn % 17 === 0) watch = new Watch(feed, settings, JSON.parse(JSON.stringify(watch.state)));
      watch.noteEventsFrom(feed.add(between(log, from + (turn - 1) * HOUR, now)));
      while (watch.step({ events: now, silence: now }));
    }
    expect(alarmsOf(watch.state.episodes, from).map(({ alarm }) => alarm)).toEqual(
      (await monitor(log, { from })).alarms,
    );
  });
});

test("a merely slow day in the past does not excuse a dead feed", async () => {
  const factorAt = (day: number): number => during(16, 17, 0.4)(day, 0) * during(30 + 10 * HOUR, 31, 0)(day, 0);
  const alarms = await alarmsOn({ days: 34, daySpread: 0.2, factorAt });
  expect(alarms).toMatchObject([{ kind: "drop" }]);
  expect(alarms[0].time).toBeLessThan(30 + 13 * HOUR);
});

test("a silence after the last event counts up to `until`, however long it is", async () => {
  const log = simulateTraffic({ days: 30.5 }, 1);
  expect((await monitor(log, { from })).alarms).toEqual([]);
  const { alarms, endings } = await monitor(log, { from, until: from + 10_000 });
  expect(alarms).toMatchObject([{ kind: "drop", observed: 0 }]);
  expect(endings).toEqual([{ settled: false }]);
});

test("a short past is said to be so, and its first weekend is no alarm", async () => {
  const { alarms, warnings } = await monitor(simulateTraffic({ days: 16 }, 1), { from: FIRST_DAY + 3 });
  expect(alarms).toEqual([]);
  expect(warnings.join()).toMatch(/Less than a week/);
});

test("too few events, and a start after the end, are refused", async () => {
  await expect(monitor(simulateTraffic({ days: 30, daily: 1 }, 1))).rejects.toThrow(/more than 50 events/);
  await expect(monitor(simulateTraffic({ days: 10 }, 1), { from })).rejects.toThrow(InputError);
});
