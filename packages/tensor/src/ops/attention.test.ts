import { beforeAll, describe, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { tf } from "../tensorflow";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";
import { attention, causalSpans } from "./attention";
import { rotate, splitRotated } from "./rotate";

beforeAll(loadBackend);

describe("attention", () => {
  it.each([
    { batch: 1, length: 1, width: 1, valueWidth: 1, heads: 1, window: 1, earlier: 0 },
    { batch: 3, length: 19, width: 6, valueWidth: 10, heads: 2, window: 7, earlier: 5 },
    { batch: 5, length: 1, width: 4, valueWidth: 4, heads: 1, window: 30, earlier: 29 },
    { batch: 2, length: 131, width: 34, valueWidth: 36, heads: 2, window: 40, earlier: 0 },
  ])("matches its plain version for %j", ({ batch, length, width, valueWidth, heads, window, earlier }) =>
    expectFusedMatchesPlain(
      (q, k, v) => attention(q, k, v, { heads, spans: causalSpans(batch, length, window, earlier) }),
      [
        randomTensor([batch, length, width]),
        randomTensor([batch, earlier + length, width]),
        randomTensor([batch, earlier + length, valueWidth]),
      ],
    ),
  );

  it.each([false, true])("matches for scattered and empty spans, abstaining: %s", (abstain) => {
    const spans = Int32Array.from([...randomIndices([37], 90).values].flatMap((from, i) => [from, from + (i % 9)]));
    return expectFusedMatchesPlain(
      (q, k, v) => attention(q, k, v, { heads: 3, spans, abstain }),
      [randomTensor([1, 37, 9], -3, 3), randomTensor([1, 100, 9]), randomTensor([1, 100, 3])],
    );
  });

  it("weighs the values within the window by the softmax of their scores", () => {
    const mixed = (abstain: boolean) =>
      tf.tidy(() => {
        const [keys, values] = [
          [0, Math.log(2), Math.log(3)],
          [10, 40, 90],
        ].map((x) => tf.tensor(x, [1, 3, 1]));
        return [
          ...attention(tf.ones([1, 3, 1]), keys, values, { heads: 1, spans: causalSpans(1, 3, 2), abstain }).dataSync(),
        ];
      });
    expect(mixed(false)).toEqual([10, 90 / 3, 350 / 5].map((x) => expect.closeTo(x, 4)));
    expect(mixed(true)).toEqual([10 / 2, 90 / 4, 350 / 6].map((x) => expect.closeTo(x, 4)));
  });

  it("refuses a span beyond the keys", () => {
    const x = tf.zeros([1, 1, 2]);
    expect(() => attention(x, x, x, { heads: 1, spans: Int32Array.of(0, 2) })).toThrow("not within the 1 keys");
  });
});

describe("rotate", () => {
  it.each([
    [[5, 2], 1],
    [[5, 3, 12], 3],
    [[5, 76], 19],
  ])("matches its plain version at %j", (shape, pairs) =>
    expectFusedMatchesPlain(rotate, [randomTensor(shape), constant(randomTensor([5, pairs], -7, 7))]),
  );

  it.each([1, 8, 19])("splits and turns %i pairs as the plain version does", (pairs) =>
    expectFusedMatchesPlain(
      (packed, angles) => Object.values(splitRotated(packed, angles)),
      [randomTensor([3, 13, 12 * pairs]), constant(randomTensor([39, pairs], -7, 7))],
    ),
  );
});
