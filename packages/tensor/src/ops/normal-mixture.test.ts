import { expect, it } from "vitest";
import { loadBackend } from "../backend";
import { tf } from "../tensorflow";
import { constant, expectFusedMatchesPlain, randomTensor } from "../testing/oracle";
import { normalMixture } from "./normal-mixture";

it.each([
  { components: 1, observed: 0 },
  { components: 7, observed: 12 },
  { components: 19, observed: 23 },
])("scores a mixture of $components as the plain version does", async ({ components, observed }) => {
  await expectFusedMatchesPlain(
    (parameters, values) => normalMixture(parameters, values, { observed, logScales: [-2, 1] }),
    [randomTensor([23, 3 * components], -2, 2), constant(randomTensor([23], -3, 3))],
  );
});

it("gives the standard normal's density and tails", async () => {
  await loadBackend();
  const logs = tf.tidy(() =>
    normalMixture(tf.zeros([4, 3]), tf.tensor1d([1, -1, 1.96, 10]), { observed: 1, logScales: [-1, 1] }).dataSync(),
  );
  for (const [row, expected] of [0.24197072, 0.84134475, 0.0249979, 7.619853e-24].entries()) {
    expect(logs[row]).toBeCloseTo(Math.log(expected), 4);
  }
});
