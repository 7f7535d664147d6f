import { beforeAll, describe, expect, it } from "vitest";
import { Adam } from "./adam";
import { loadBackend } from "./backend";
import { withPlainOps } from "./fused-op";
import { tf } from "./tensorflow";
import { constant, expectFusedMatchesPlain, randomTensor } from "./testing/oracle";

beforeAll(loadBackend);

describe("Adam", () => {
  it("matches its plain version over several clipped, decayed steps", () =>
    expectFusedMatchesPlain(
      (...starts) => {
        const variables = starts.map((start) => tf.variable(start));
        const adam = new Adam(variables, { clipNorm: 1, weightDecay: 0.1 });
        const norms = [1, 1e-3, 5].map((scale) =>
          adam.step(
            variables.map((x) => tf.mul(tf.cos(x), scale)),
            0.05,
          ),
        );
        const results = [...norms, ...variables.map((x) => tf.clone(x)), ...starts];
        adam.dispose();
        tf.dispose(variables);
        return results;
      },
      [[3, 7], [], [601, 37]].map((shape) => constant(randomTensor(shape))),
    ));

  describe.each([
    ["fused", (run: () => void) => run()],
    ["plain", withPlainOps],
  ])("%s", (_, mode) => {
    it("first moves each weight by the learning rate, and not at all on a NaN gradient", () =>
      mode(() => {
        const x = tf.variable(tf.tensor1d([1, 2]));
        const adam = new Adam([x]);
        expect(adam.step([tf.tensor1d([3, -4])], 0.25).dataSync()[0]).toBeCloseTo(5);
        expect([...x.dataSync()]).toEqual([expect.closeTo(0.75, 4), expect.closeTo(2.25, 4)]);
        const weights = x.dataSync();
        const { first } = adam.save();
        expect(adam.step([tf.tensor1d([Number.NaN, 1])], 0.25).dataSync()[0]).toBeNaN();
        expect([x.dataSync(), adam.save().first]).toEqual([weights, first]);
      }));
  });

  it("goes on from a saved state exactly", () => {
    const x = tf.variable(tf.tensor1d([1, 2, 3]));
    const adam = new Adam([x]);
    adam.step([tf.sin(x)], 0.1);
    const y = tf.variable(tf.clone(x));
    const resumed = new Adam([y]);
    resumed.restore(adam.save());
    adam.step([tf.sin(x)], 0.1);
    resumed.step([tf.sin(y)], 0.1);
    expect(y.dataSync()).toEqual(x.dataSync());
  });
});
