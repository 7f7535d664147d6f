import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { fit } from "@aftershock/inference";
import { sum } from "@aftershock/numerics";
import { logLikelihood } from "@aftershock/process";
import { expect, it } from "vitest";
import { fitted } from "../../spatial/testing/fitted";
import { burstyLog } from "../../testing/sample-logs";
import type { KernelParameters } from "./process";

/** By generations. An event of the mark "a" has 0.3 offspring about 1 later and 0.3 about 4 later, of the mark `of`. */
function twoHumps(span: number, of: number): EventLog {
  const random = new Random(7);
  const events: { time: number; mark: number }[] = [];
  for (let time = random.exponential() / 0.4; time < span; time += random.exponential() / 0.4)
    events.push({ time, mark: 0 });
  for (const { time, mark } of events) {
    if (mark !== 0) continue;
    for (let mass = random.exponential(); mass < 0.6; mass += random.exponential()) {
      const child = time + Math.abs((mass < 0.3 ? 1 : 4) + 0.3 * random.normal());
      if (child < span) events.push({ time: child, mark: of });
    }
  }
  events.sort((a, b) => a.time - b.time);
  const times = Float64Array.from(events, ({ time }) => time);
  const marks = Int32Array.from(events, ({ mark }) => mark);
  return { sequences: [{ id: "0", times, marks }], marks: ["a", "b"].slice(0, of + 1), clock: { kind: "number" } };
}

function massBetween({ kernels }: KernelParameters, [target, source]: number[], from: number, to: number): number {
  const overlaps = kernels.bins.map(([start, end]) => Math.max(0, Math.min(end, to) - Math.max(start, from)));
  return sum(Float64Array.from(overlaps, (overlap, bin) => overlap * kernels.heights[target][source][bin]));
}

it("finds a kernel with two humps, and its support, with no options", async () => {
  const log = twoHumps(15_000, 0);
  const { summary } = await fit(log, { model: "hawkes-em" });
  const parameters = summary.parameters as KernelParameters;
  expect(Math.abs(massBetween(parameters, [0, 0], 0, 2) - 0.3)).toBeLessThan(0.04);
  expect(massBetween(parameters, [0, 0], 2, 3)).toBeLessThan(0.02);
  expect(Math.abs(massBetween(parameters, [0, 0], 3, 5) - 0.3)).toBeLessThan(0.04);
  expect(Math.abs(parameters.baseline[0] - 0.4)).toBeLessThan(0.05);
  const exponential = await fit(log, { model: "hawkes" });
  expect(summary.metrics.test?.logLikelihood).toBeGreaterThan(
    Number(exponential.summary.metrics.test?.logLikelihood) + 0.02,
  );
});

it("tells the triggering mark from the triggered one", async () => {
  const { process } = await fitted(twoHumps(8000, 1), { model: "hawkes-em", options: { support: 6, bins: 12 } });
  const { branching } = process.parameters as KernelParameters;
  expect(Math.abs(branching[1][0] - 0.6)).toBeLessThan(0.05);
  expect(branching[0][1]).toBeLessThan(0.1);
});

it.each(["even", "log"])("maximises the likelihood that its process has, with %s bins and windows", async (spacing) => {
  const plain = burstyLog(8, 30);
  const sequences = plain.sequences.map((one) => ({
    ...one,
    window: { start: -1, end: Number(one.times.at(-1)) + 2 },
  }));
  const log = { ...plain, sequences };
  const losses: number[] = [];
  const request = { model: "hawkes-em", options: { support: 3, bins: 4, spacing } };
  const { model } = await fit({ train: log }, request, { onEpoch: ({ loss }) => void losses.push(loss) });
  expect(losses).toEqual(losses.toSorted((a, b) => b - a));
  expect(logLikelihood(model, log)).toBeCloseTo(-Number(losses.at(-1)), 4);
});
