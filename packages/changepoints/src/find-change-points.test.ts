import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { describe, expect, test } from "vitest";
import { ChangePointSearch, datedChangePoints, describeDetectors, findChangePoints, simulateRegimes } from ".";

const RATE_STEP = [
  { until: 150, baselines: [1] },
  { until: 250, baselines: [4] },
];
const QUICK: Record<string, object> = { dcpd: { restarts: 2, epochs: 40 } };

function sequenceOf(times: number[]): EventLog {
  const sequence = { id: "0", times: Float64Array.from(times), marks: new Int32Array(times.length) };
  return { sequences: [sequence], marks: ["event"], clock: { kind: "number" } };
}

function trials(count: number, regimes: typeof RATE_STEP): EventLog {
  const logs = Array.from({ length: count }, (_, seed) => simulateRegimes(regimes, seed));
  return { ...logs[0], sequences: logs.map(({ sequences: [sequence] }, id) => ({ ...sequence, id: String(id) })) };
}

describe.each(describeDetectors().map(({ name }) => name))("%s", (method) => {
  const request = { method, count: 1, options: { ...QUICK[method] } };

  test("finds a step in the rate, with the same result in parts as whole", async () => {
    const log = simulateRegimes(RATE_STEP, 3);
    const whole = await findChangePoints(log, request);
    const [change] = whole.changePoints;
    expect(Math.abs(change.time - 150)).toBeLessThan(["score", "greedy", "glr"].includes(method) ? 25 : 5);
    expect(change.index).toBe(log.sequences[0].times.filter((time) => time < change.time).length);
    expect(change.differences).toContain("rate");
    expect(whole.segments.map(({ start, end }) => [start, end])).toEqual([
      [0, change.time],
      [change.time, 250],
    ]);

    const search = new ChangePointSearch(log, request);
    const outcomes = [];
    for (const part of search.parts()) outcomes.push(await new ChangePointSearch(log, request).run(part));
    expect(search.combine(JSON.parse(JSON.stringify(outcomes)))).toEqual(whole);
  });

  test("gives finite answers for constant gaps, and for ties at Unix scale", async () => {
    for (const time of [(at: number) => at, (at: number) => 1.7e9 + Math.floor(at / 4)]) {
      const result = await findChangePoints(sequenceOf(Array.from({ length: 60 }, (_, at) => time(at))), request);
      expect(JSON.stringify(result)).not.toContain("null");
    }
  });
});

test("the number of changes is found, and each lies in its interval", async () => {
  const rates = [1, 3, 0.7, 2.5];
  const log = simulateRegimes(
    rates.map((rate, at) => ({ until: 300 * (at + 1), baselines: [rate] })),
    5,
  );
  const { changePoints, segments } = await findChangePoints(log);
  const covered = changePoints.map(
    ({ interval }, at) => interval.start <= 300 * (at + 1) && 300 * (at + 1) <= interval.end,
  );
  expect(covered).toEqual([true, true, true]);
  for (const [at, { rate }] of segments.entries()) expect(Math.abs(rate / rates[at] - 1)).toBeLessThan(0.2);
});

test.each([
  ["markShares", { baselines: [1.5, 0.5] }, { baselines: [0.5, 1.5] }],
  ["branchingRatio", { baselines: [2] }, { baselines: [0.6], branching: 0.7, decay: 5 }],
])("a change in %s at an unchanged rate is found and named", async (difference, before, after) => {
  const log = simulateRegimes(
    [
      { until: 600, ...before },
      { until: 1200, ...after },
    ],
    2,
  );
  const { changePoints } = await findChangePoints(log);
  expect(changePoints.map(({ differences }) => differences)).toEqual([[difference]]);
  expect(Math.abs(changePoints[0].time - 600)).toBeLessThan(25);
});

test.each([0, 0.6])("steady data of branching ratio %d raise few alarms", async (branching) => {
  let alarms = 0;
  for (let seed = 0; seed < 100; seed++) {
    const log = simulateRegimes([{ until: 400 * (1 - branching), baselines: [1], branching }], seed);
    if ((await findChangePoints(log)).changePoints.length > 0) alarms++;
  }
  // A true rate of 5% exceeds this once in thirty tries.
  expect(alarms).toBeLessThanOrEqual(9);
});

test("Poisson segments take bursts for changes, and warn of it", async () => {
  const log = simulateRegimes([{ until: 600, baselines: [0.3], branching: 0.85 }], 4);
  expect((await findChangePoints(log, { method: "poisson" })).warnings.join()).toMatch(/bursts/);
  expect((await findChangePoints(log)).changePoints).toEqual([]);
});

test("a long stream's branching ratios are estimated from a sample of each segment", async () => {
  const log = simulateRegimes(
    [
      { until: 30_000, baselines: [1] },
      { until: 45_000, baselines: [1], branching: 0.5 },
    ],
    1,
  );
  const { segments } = await findChangePoints(log, { method: "poisson", count: 1 });
  expect(Math.abs(segments[0].branchingRatio)).toBeLessThan(0.1);
  expect(Math.abs(segments[1].branchingRatio - 0.5)).toBeLessThan(0.1);
});

test("trials show together a change that none shows alone", async () => {
  const log = trials(40, [
    { until: 10, baselines: [1] },
    { until: 20, baselines: [1.6] },
  ]);
  const joint = await findChangePoints(log);
  expect(joint.joint).toBe(true);
  expect(joint.changePoints.map(({ time }) => Math.round(time))).toEqual([10]);
  const separate = await findChangePoints(log, { sequences: "separate", method: "poisson" });
  expect(separate.changePoints.length).toBeLessThan(10);
  expect(new Set(separate.segments.map(({ sequence }) => sequence)).size).toBe(40);
});

test("times on a clock of dates are shown as dates", async () => {
  const dated = datedChangePoints(await findChangePoints(simulateRegimes(RATE_STEP, 3)), { kind: "date", unit: "day" });
  expect(dated.segments[0].start).toBe("1970-01-01T00:00:00.000Z");
  expect(dated.changePoints[0].time).toMatch(/^1970-0[56]-/);
});

test.each([
  [{ method: "dcpdw" }, [1, 2], /Did you mean "?dcpd/],
  [{ count: -1 }, [1, 2], /count/],
  [{ options: { restart: 1 }, method: "dcpd" }, [1, 2], /restarts/],
  [{}, [1, 2, 3], /3 events are too few/],
  [{}, Array(30).fill(1), /same time/],
])("an impossible search names its cause: %j", async (request, times, message) => {
  const search = findChangePoints(sequenceOf(times), request);
  await expect(search).rejects.toThrow(InputError);
  await expect(search).rejects.toThrow(message);
});

test("a cancelled search stops", async () => {
  const controller = new AbortController();
  const control = { signal: controller.signal, onProgress: () => controller.abort(new Error("Cancelled.")) };
  await expect(findChangePoints(simulateRegimes(RATE_STEP, 3), { method: "dcpd" }, control)).rejects.toThrow(
    "Cancelled.",
  );
});
