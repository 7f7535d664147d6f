import { beforeAll, describe, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { type Tensor, tf } from "../tensorflow";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";

beforeAll(loadBackend);

describe("elementary functions", () => {
  const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  const wide = Array.from({ length: 2001 }, (_, i) => Math.sinh((i - 1000) / 200));
  const positive = Array.from({ length: 1401 }, (_, i) => 10 ** ((i - 700) / 20));
  const cases: [Extract<keyof typeof tf, string>, (x: number) => number, number[]][] = [
    ["exp", Math.exp, wide],
    ["expm1", Math.expm1, [...wide, 1e-20]],
    ["log", Math.log, [...positive, 1.0001, 0.9999]],
    ["log1p", Math.log1p, [...positive, -0.999, -0.49, -1e-9]],
    ["sigmoid", (x) => 1 / (1 + Math.exp(-x)), wide],
    ["softplus", softplus, [...wide, 500]],
    ["tanh", Math.tanh, [...wide, 1e-20]],
    ["sqrt", Math.sqrt, positive],
    ["sin", Math.sin, wide],
    ["cos", Math.cos, wide],
  ];
  const apply = (name: string, inputs: ArrayLike<number>): number[] =>
    tf.tidy(() => [...tf[name as "exp"](tf.tensor1d(Float32Array.from(inputs))).dataSync()]);

  it.each(cases)("%s is within a few units in the last place", (name, exact, inputs) => {
    const errors = apply(name, inputs).map((y, i) => {
      const expected = exact(Math.fround(inputs[i]));
      return Math.abs(y - expected) / Math.max(Math.abs(expected), name === "sin" || name === "cos" ? 1 : 1e-37);
    });
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  });

  it("keeps NaN and the limits", () => {
    for (const [name] of cases) expect(apply(name, [Number.NaN]), name).toEqual([Number.NaN]);
    expect(apply("exp", [-Infinity, -200, 200, Infinity])).toEqual([0, 0, Infinity, Infinity]);
    expect(apply("log", [-1, 0, Infinity])).toEqual([Number.NaN, -Infinity, Infinity]);
    expect(apply("sigmoid", [-Infinity, Infinity])).toEqual([0, 1]);
    expect(apply("tanh", [-Infinity, Infinity])).toEqual([-1, 1]);
    expect(apply("softplus", [-Infinity, Infinity])).toEqual([0, Infinity]);
  });

  it.each(["abs", "neg", "relu", "square", "reciprocal", "rsqrt", "step"] as const)(
    "%s has the stock values and gradient",
    (name) =>
      expectFusedMatchesPlain(
        (x) => tf[name](x),
        [randomTensor([3, 13], name.startsWith("r") && name !== "relu" ? 0.5 : -1)],
      ),
  );

  it("clips", () => expectFusedMatchesPlain((x) => tf.clipByValue(x, -0.3, 0.5), [randomTensor([37])]));
});

describe("broadcasting", () => {
  const shapes = [
    [[], []],
    [[37], []],
    [[], [5, 3]],
    [[7, 19], [19]],
    [
      [7, 1],
      [1, 19],
    ],
    [
      [3, 5, 1, 17],
      [5, 2, 1],
    ],
    [
      [301, 97],
      [301, 1],
    ],
    [[40001], [40001]],
  ];
  it.each(shapes)("%j with %j", (a, b) =>
    expectFusedMatchesPlain(
      (x, y) => [
        ...[tf.add, tf.sub, tf.mul, tf.div].map((op) => op(x, y)),
        ...[tf.maximum, tf.minimum].map((op) =>
          op(
            ...((tf.util.arraysEqual(a, b) ? [x, y] : [tf.add(x, tf.mul(y, 0)), tf.add(y, tf.mul(x, 0))]) as [
              Tensor,
              Tensor,
            ]),
          ),
        ),
      ],
      [randomTensor(a), randomTensor(b, 0.5, 1)],
    ),
  );

  it.each(shapes)("compares %j with %j", (a, b) =>
    expectFusedMatchesPlain(
      (x, y) =>
        [tf.equal, tf.less, tf.lessEqual, tf.greater, tf.greaterEqual].map((op) => op(tf.floor(x), tf.floor(y))),
      [constant(randomTensor(a)), constant(randomTensor(b))],
    ),
  );
});

describe("reductions", () => {
  it.each([[[0]], [[1]], [[3]], [[0, 1]], [[0, 3]], [[1, 3]], [[2]], [[0, 1, 2, 3]]])("over axes %j", (axes) =>
    expectFusedMatchesPlain(
      (x) => [tf.sum(x, axes), tf.mean(x, axes, true), tf.max(x, axes)],
      [randomTensor([5, 3, 1, 19])],
    ),
  );

  it("over many rows", () => expectFusedMatchesPlain((x) => [tf.sum(x, 0), tf.sum(x, 1)], [randomTensor([3001, 21])]));

  it("does not lose small terms in a long sum", () => {
    expect(tf.tidy(() => tf.sum(tf.fill([4_000_000], 0.1)).dataSync()[0]) / 400_000).toBeCloseTo(1, 5);
  });
});

describe("matrix products", () => {
  const sizes = [
    [1, 1, 1],
    [3, 5, 7],
    [15, 17, 33],
    [9, 200, 49],
    [101, 31, 65],
    [7, 2001, 23],
    [13, 16, 64],
    [5, 9, 1],
  ];
  it.each(sizes)("%i × %i × %i, with every transposition", async (rows, depth, columns) => {
    for (const [flipA, flipB] of [
      [false, false],
      [true, false],
      [false, true],
      [true, true],
    ]) {
      await expectFusedMatchesPlain(
        (a, b) => tf.matMul(a, b, flipA, flipB),
        [
          randomTensor(flipA ? [depth, rows] : [rows, depth]),
          randomTensor(flipB ? [columns, depth] : [depth, columns]),
        ],
      );
    }
  });

  it("in batches", async () => {
    await expectFusedMatchesPlain(
      (a, b) => tf.matMul(a, b, false, true),
      [randomTensor([2, 3, 5, 7]), randomTensor([2, 3, 19, 7])],
    );
    await expectFusedMatchesPlain(
      (a, b) => tf.matMul(a, b),
      [constant(randomTensor([3, 5, 7])), constant(randomTensor([1, 7, 19]))],
    );
  });
});

describe("rearrangements", () => {
  const cases: Record<string, (x: Tensor) => Tensor | Tensor[]> = {
    slice: (x) => [tf.slice(x, [1, 2, 3], [2, -1, 17]), tf.slice(x, [0, 0, 20], [-1, -1, 1]), tf.slice(x, 0)],
    split: (x) => tf.split(x, [1, 17, 3], -1),
    concat: (x) => [0, 1, 2].map((axis) => tf.concat([x, tf.neg(x), x], axis)),
    pad: (x) =>
      tf.pad(
        x,
        [
          [0, 1],
          [2, 0],
          [1, 3],
        ],
        7,
      ),
    transpose: (x) =>
      [
        [0, 2, 1],
        [2, 1, 0],
        [1, 0, 2],
        [2, 0, 1],
        [0, 1, 2],
      ].map((order) => tf.transpose(x, order)),
    tile: (x) => tf.tile(x, [2, 1, 2]),
  };
  it.each(Object.keys(cases))("%s", (name) => expectFusedMatchesPlain(cases[name], [randomTensor([3, 6, 21])]));

  it("gathers along any axis, and sums the gradients of repeats", async () => {
    await expectFusedMatchesPlain(
      (x, i) => [0, 1, 2].map((axis) => tf.gather(x, i, axis)),
      [randomTensor([5, 6, 19]), randomIndices([11], 5)],
    );
    await expectFusedMatchesPlain((x, i) => tf.gather(x, i), [randomTensor([3, 33]), randomIndices([7, 101], 3)]);
    await expectFusedMatchesPlain(
      (x, i) => tf.gather(x, i, 1, 1),
      [constant(randomTensor([3, 6, 5])), randomIndices([3, 4], 6)],
    );
  });

  it("refuses an index out of range", () => {
    expect(() => tf.tidy(() => tf.gather(tf.zeros([3, 2]), [3]).dataSync())).toThrow(/range|\[0, 2\]/);
  });

  it("takes empty tensors", () => {
    tf.tidy(() => {
      const empty = tf.zeros([0, 3]);
      expect(tf.sum(tf.add(empty, 1), 0).arraySync()).toEqual([0, 0, 0]);
      expect(tf.matMul(empty, empty, true).arraySync()).toEqual([
        [0, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ]);
      expect(tf.concat([empty, tf.ones([1, 3])]).arraySync()).toEqual([[1, 1, 1]]);
    });
  });
});
