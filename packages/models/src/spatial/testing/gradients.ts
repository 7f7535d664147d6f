import type { EventLog } from "@aftershock/events";
import { expect } from "vitest";
import { burstyLog, mapSequences } from "../../testing/sample-logs";

export async function expectGradient(
  point: Float64Array,
  at: (point: Float64Array, slopes: Float64Array) => Promise<number>,
): Promise<void> {
  const slopes = new Float64Array(point.length);
  await at(point, slopes);
  for (const index of point.keys()) {
    const nudged = (step: number) => at(point.with(index, point[index] + step), new Float64Array(point.length));
    expect(slopes[index]).toBeCloseTo(((await nudged(1e-5)) - (await nudged(-1e-5))) / 2e-5, 4);
  }
}

/** Later parts of streams, with quiet ends and some positions missing. */
export function awkwardLog(dimensions: 1 | 2 | 3): EventLog {
  const log = mapSequences(burstyLog(3, 30), (one) => {
    const [x, y] = one.positions ?? [];
    const positions = [x.map((value, event) => (event % 7 === 3 ? Number.NaN : value)), y, y.toReversed()].slice(
      0,
      dimensions,
    );
    return {
      ...one,
      positions,
      history: 10,
      window: { start: (one.times[9] + one.times[10]) / 2, end: Number(one.times.at(-1)) + 1 },
    };
  });
  return { ...log, space: { kind: "euclidean", dimensions } };
}
