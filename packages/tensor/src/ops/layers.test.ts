import { beforeAll, describe, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { tf } from "../tensorflow";
import { expectFusedMatchesPlain, randomTensor } from "../testing/oracle";
import { ACTIVATIONS } from "./activation";
import { dense } from "./dense";
import { layerNorm } from "./layer-norm";
import { gru, lstm, rnn } from "./recurrent";

beforeAll(loadBackend);

describe("dense", () => {
  it.each(ACTIVATIONS)("matches its plain version with %s", (activation) =>
    expectFusedMatchesPlain(
      (x, w, b) => dense(x, w, b, activation),
      [randomTensor([3, 45, 7]), randomTensor([7, 19]), randomTensor([19])],
    ),
  );

  it("matches with no bias, over several tasks", () =>
    expectFusedMatchesPlain((x, w) => dense(x, w, null), [randomTensor([333, 33]), randomTensor([33, 50])]));

  it("refuses a weight of the wrong shape", () => {
    expect(() => tf.tidy(() => dense(tf.zeros([2, 3]), tf.zeros([4, 5]), null))).toThrow(
      "dense: weight has shape [4, 5], but must have [3, any].",
    );
  });
});

describe("layerNorm", () => {
  it.each([
    [5, 3],
    [7, 16],
    [401, 37],
  ])("matches its plain version at %i × %i", async (rows, width) => {
    const inputs = [randomTensor([rows, width]), randomTensor([width]), randomTensor([width])];
    await expectFusedMatchesPlain(layerNorm, inputs);
    await expectFusedMatchesPlain(layerNorm, [...inputs, randomTensor([rows, width])]);
  });
});

describe.each([
  [1, 1, 1],
  [3, 7, 5],
  [19, 9, 17],
  [2, 4, 32],
])("%i sequences of %i steps, %i wide", (batch, length, width) => {
  const projected = (gates: number) => randomTensor([batch, length, gates * width]);
  const state = () => randomTensor([batch, width]);
  const weight = (gates: number) => randomTensor([width, gates * width], -0.4, 0.4);

  it("gru matches its plain version", () =>
    expectFusedMatchesPlain(gru, [projected(3), state(), weight(3), randomTensor([3 * width])]));

  it("lstm matches its plain version", () =>
    expectFusedMatchesPlain(
      (x, h, c, w) => Object.values(lstm(x, h, c, w)),
      [projected(4), state(), state(), weight(4)],
    ));

  it.each(["tanh", "relu"] as const)("rnn matches its plain version with %s", (activation) =>
    expectFusedMatchesPlain((x, h, w) => rnn(x, h, w, activation), [projected(1), state(), weight(1)]),
  );
});
