import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { expect, it } from "vitest";
import { fitted, logOf } from "../testing/fitted";

const PLANE = { kind: "euclidean", dimensions: 2 } as const;

/** The mean log-density of each position after a sequence's first, by a model fitted to other sequences. */
async function spaceScore(log: EventLog, model: string, options: Record<string, unknown>): Promise<number> {
  const { process } = await fitted({ ...log, sequences: log.sequences.slice(10) }, { model, options });
  const logs = log.sequences.slice(0, 10).flatMap((sequence) =>
    Array.from(process.read([sequence]), ({ seen, law }) => {
      const rows = seen.map((_, row) => row).filter((row) => seen[row] < sequence.times.length);
      const waits = Float64Array.from(rows, (row) => sequence.times[seen[row]] - sequence.times[seen[row] - 1]);
      const positions = sequence.positions?.map((axis) => Float64Array.from(rows, (row) => axis[seen[row]])) ?? [];
      return [...(law.space?.logDensity({ rows, waits }, new Int32Array(rows.length), positions) ?? [])];
    }).flat(),
  );
  process.dispose();
  return mean(Float64Array.from(logs));
}

const normalEntropy = (deviation: number): number => Math.log(deviation * Math.sqrt(2 * Math.PI * Math.E));

it("learns a pinwheel of five bent arms", async () => {
  const random = new Random(1);
  const log = logOf([70, 50], PLANE, () => {
    const radius = 2 + 0.4 * random.normal();
    const angle =
      (2 * Math.PI * Math.floor(5 * random.uniform())) / 5 + 0.5 * radius + (0.12 * random.normal()) / radius;
    return { wait: random.exponential(), position: [radius * Math.cos(angle), radius * Math.sin(angle)] };
  });
  // Each arm is a shear of a normal with the deviations 0.4 and 0.12. One Gaussian is 1.8 below that.
  const truth = -Math.log(5) - normalEntropy(0.4) - normalEntropy(0.12);
  const score = await spaceScore(log, "cnf", { time: "poisson", epochs: 20 });
  expect(score).toBeGreaterThan(truth - 0.35);
  expect(score).toBeLessThan(truth + 0.15);
});

it("follows a cluster that moves, with tvcnf and not with cnf", async () => {
  const random = new Random(2);
  let time = 0;
  const log = logOf([40, 40], PLANE, (last) => {
    const wait = random.exponential();
    time = last ? time + wait : wait;
    return { wait, position: [time / 10 + 0.2 * random.normal(), 0.2 * random.normal()] };
  });
  const options = { time: "poisson", epochs: 5, stages: 1 };
  const truth = -2 * normalEntropy(0.2);
  expect(await spaceScore(log, "tvcnf", options)).toBeGreaterThan(truth - 0.3);
  expect(await spaceScore(log, "cnf", options)).toBeLessThan(truth - 1.3);
});

it("learns with nstpp a dependence on the history that tvcnf cannot", async () => {
  const random = new Random(3);
  const step = Math.sqrt(1 - 0.95 ** 2);
  const log = logOf([90, 16], PLANE, (last) => ({
    wait: random.exponential(),
    position: [0, 1].map((axis) => (last ? 0.95 * last[axis] + step * random.normal() : random.normal())),
  }));
  // Without the history the best law is the standard normal.
  const blind = -2 * normalEntropy(1);
  expect(await spaceScore(log, "tvcnf", { time: "poisson", epochs: 2, stages: 1 })).toBeLessThan(blind + 0.5);
  const options = { epochs: 8, minSteps: 16, window: 4, stages: 1, context: 4, learningRate: 0.03 };
  expect(await spaceScore(log, "nstpp", options)).toBeGreaterThan(blind + 1.3);
});
