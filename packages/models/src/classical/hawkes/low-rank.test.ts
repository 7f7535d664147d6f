import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { expect, it } from "vitest";
import { fitted } from "../../spatial/testing/fitted";
import { Cycle } from "./cycle";
import { HawkesLayout } from "./layout";
import { nuclearNorm } from "./low-rank";

it("is the sum of the singular values, with the gradient that finite differences give", () => {
  const layout = new HawkesLayout("exponential", 2, 1, new Cycle());
  // For a 2 × 2 matrix the sum is √(‖A‖² + 2|det A|).
  const point = Float64Array.of(1, 0.5, 0.2, 1, 0.1, 0.4, 0);
  const gradient = new Float64Array(point.length);
  expect(nuclearNorm({ layout, point }, 3, gradient) / 3).toBeCloseTo(Math.sqrt(0.46 + 2 * 0.18) - 0.002, 4);
  for (const index of point.keys()) {
    const at = (step: number) =>
      nuclearNorm({ layout, point: point.with(index, point[index] + step) }, 3, new Float64Array(point.length));
    expect(gradient[index]).toBeCloseTo((at(1e-5) - at(-1e-5)) / 2e-5, 5);
  }
});

it("recovers the branching matrix of two communities better than the likelihood alone", async () => {
  const marks = 12;
  const half = marks / 2;
  const random = new Random(3);
  const events: { time: number; mark: number }[] = [];
  for (let time = 0; time < 700; time += random.exponential()) {
    events.push({ time, mark: Math.floor(marks * random.uniform()) });
  }
  for (const { time, mark } of events) {
    for (let mass = random.exponential(); mass < 0.6; mass += random.exponential()) {
      const child = {
        time: time + random.exponential() / 2,
        mark: mark - (mark % half) + Math.floor(half * random.uniform()),
      };
      if (child.time < 700) events.push(child);
    }
  }
  events.sort((a, b) => a.time - b.time);
  const log: EventLog = {
    sequences: [
      {
        id: "0",
        times: Float64Array.from(events, ({ time }) => time),
        marks: Int32Array.from(events, ({ mark }) => mark),
      },
    ],
    marks: Array.from({ length: marks }, (_, mark) => String(mark)),
    clock: { kind: "number" },
  };
  const errorWith = async (options: Record<string, unknown>): Promise<number> => {
    const { process } = await fitted(log, { model: "hawkes", options });
    const { branching } = process.parameters as { branching: number[][] };
    const errors = branching.flatMap((row, target) =>
      row.map((ratio, source) => ratio - (target < half === source < half ? 0.6 / half : 0)),
    );
    return Math.hypot(...errors);
  };
  expect(await errorWith({ lowRank: 50, l1: 2 })).toBeLessThan(0.7 * (await errorWith({ sparse: false })));
});
