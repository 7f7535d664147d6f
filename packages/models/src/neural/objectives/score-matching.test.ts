import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { evaluate, fit, measureScaling, resolveFitRequest, simulateProcess } from "@aftershock/inference";
import { dot, sum } from "@aftershock/numerics";
import { gradients, loadBackend, type Tensor, tf } from "@aftershock/tensor";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { slopeOf } from "../../classical/testing/finite-differences";
import { cutIntoChunks } from "../batching/chunks";
import { type Batch, gatherBatch } from "../batching/targets";
import { buildNetwork as hhp } from "../hhp/network";
import type { BuildNetwork, Network } from "../network";
import { buildNetwork as sahp } from "../sahp/network";
import { buildNetwork as thp } from "../thp/network";
import { Parameters } from "../training/parameters";
import { waitScore } from "./score-matching";

const NETWORKS = { thp, sahp, hhp } as Record<string, BuildNetwork<never>>;
const SMALL = { width: 8 };
const WAITS = [0.2, 0.7, 1.5];
/** Wide, since the networks compute in float32. */
const STEP = 0.004;

beforeAll(() => loadBackend());

describe.each(Object.keys(NETWORKS))("the score of %s", (model) => {
  const parameters = new Parameters({ seed: 1 });
  const random = new Random(2);
  let network: Network;
  let batch: Batch;

  beforeAll(async () => {
    const { log: train } = await simulateProcess("exponential-hawkes", {}, { sequences: 2, events: 5 });
    const options = resolveFitRequest({ model, options: SMALL }).options as never;
    const spec = { options, marks: train.marks, clock: train.clock, scaling: measureScaling(train) };
    network = NETWORKS[model]({ spec, parameters, train });
    batch = gatherBatch(cutIntoChunks(train.sequences, { chunkLength: 16, context: 0 }), spec);
    // Some weights start at 0, where the intensity would be flat.
    moveWeights(randomDirection(), 8);
  });
  afterAll(() => parameters.dispose());

  function randomDirection(): Float64Array {
    const direction = new Float64Array(sum(parameters.variables.map(({ size }) => size))).map(() => random.normal());
    const length = Math.sqrt(dot(direction, direction));
    return direction.map((entry) => entry / length);
  }

  function moveWeights(direction: Float64Array, length: number): void {
    tf.tidy(() =>
      parameters.assign(
        tf.add(
          parameters.flatten(),
          Float32Array.from(direction, (x) => x * length),
        ),
      ),
    );
  }

  /** Each [events, waits]. */
  function scoresAt(shift = 0): { total: Tensor; score: Tensor; slope: Tensor } {
    const { rows } = batch.targets;
    const waits = tf.tensor2d(Array.from(rows, () => WAITS.map((wait) => wait + shift)));
    const jet = network.head.intensityJet?.(network.encoder.encode(batch.steps).state, rows, waits);
    if (!jet) throw new Error(`${model} has no derivatives in time.`);
    return { total: tf.sum(jet.value, -1), ...waitScore(jet) };
  }

  const read = (part: "total" | "score" | "slope", shift = 0): number[] =>
    tf.tidy(() => [...scoresAt(shift)[part].dataSync()]);
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2 - Math.log10(1 + Math.abs(value))));

  it("is the slope of the log of the wait's density, and has the slope that finite differences give", () => {
    const [above, below] = [STEP, -STEP].map((shift) => ({ total: read("total", shift), score: read("score", shift) }));
    const growths = above.total.map((total, cell) => Math.log(total / below.total[cell]) / (2 * STEP));
    expect(Math.max(...growths.map(Math.abs))).toBeGreaterThan(0.02);
    expect(read("score")).toEqual(near(read("total").map((total, cell) => growths[cell] - total)));
    expect(read("slope")).toEqual(near(above.score.map((score, cell) => (score - below.score[cell]) / (2 * STEP))));
  });

  it.each(["score", "slope"] as const)("has the gradient of its %s that finite differences give", (part) => {
    const gradient = tf.tidy(() => {
      const { grads } = gradients(() => tf.sum(scoresAt()[part]), parameters.variables);
      return grads.flatMap((slopes) => [...slopes.dataSync()]);
    });
    const length = Math.hypot(...gradient);
    for (const direction of [Float64Array.from(gradient, (x) => x / length), randomDirection(), randomDirection()]) {
      const difference = slopeOf((shift) => {
        moveWeights(direction, shift);
        const value = sum(read(part));
        moveWeights(direction, -shift);
        return value;
      }, STEP);
      expect(Math.abs(dot(Float64Array.from(gradient), direction) - difference)).toBeLessThan(0.004 * length);
    }
  });
});

describe("a network fitted by score matching", () => {
  let train: EventLog;
  let test: EventLog;
  let best: number;

  beforeAll(async () => {
    const parameters = { decay: 5, branching: 0.6 };
    const held = await simulateProcess("hawkes", parameters, { sequences: 60, horizon: 25, seed: 1 });
    train = (await simulateProcess("hawkes", parameters, { sequences: 200, horizon: 25 })).log;
    test = held.log;
    best = (await evaluate(held.truth, test)).metrics.logLikelihood;
  });

  it.each([
    ["sahp", "wsm", 0.75],
    ["hhp", "wsm", 0.75],
    ["sahp", "dsm", 0.4],
  ])("gains, as %s by %s, over %s of the truth's likelihood over a steady rate", async (model, objective, share) => {
    const options = { ...SMALL, epochs: 8 };
    const { model: fitted, summary } = await fit({ train, test }, { model, objective, options });
    fitted.process.dispose();
    const steady = summary.baseline.test?.logLikelihood ?? Number.NaN;
    expect(summary.metrics.test?.logLikelihood).toBeGreaterThan(steady + share * (best - steady));
  });

  it("is refused before it starts where the model has no score, naming those that do", () => {
    expect(() => resolveFitRequest({ model: "lognormmix", objective: "wsm" })).toThrow(/only by mle.*hawkes.*thp/);
  });
});
