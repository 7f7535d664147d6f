import { beforeAll, describe, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { type Tensor, tf } from "../tensorflow";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor, type TestInput } from "../testing/oracle";
import {
  continuousLstmLikelihood,
  driftLikelihood,
  relaxLikelihood,
  type ScoredPoints,
  softplusLikelihood,
  stratify,
} from "./softplus-likelihood";

beforeAll(loadBackend);

describe.each([
  { rows: 21, points: 1, marks: 1, events: 21, width: 1 },
  { rows: 131, points: 7, marks: 10, events: 118, width: 19 },
  { rows: 5, points: 67, marks: 35, events: 0, width: 33 },
])("$events events in $rows rows of $points points, with $marks marks", ({ rows, points, marks, events, width }) => {
  const chosen = Int32Array.from(randomIndices([events], marks).values);
  const perPoint = () => constant(randomTensor([rows, points], 0, 1));
  const expectMatch = (likelihood: (at: ScoredPoints, ...inputs: Tensor[]) => Tensor, ...inputs: TestInput[]) =>
    expectFusedMatchesPlain(
      (waits, weights, ...rest) => likelihood({ waits, weights, marks: chosen }, ...rest),
      [perPoint(), perPoint(), ...inputs],
    );

  it("scores given logits as the plain version does", () =>
    expectMatch(softplusLikelihood, randomTensor([rows, points, marks], -30, 5)));

  it("scores drifting logits as the plain version does", () =>
    expectMatch(driftLikelihood, randomTensor([rows, marks], -30, 5), randomTensor([marks])));

  it("scores relaxing logits as the plain version does", () =>
    expectMatch(relaxLikelihood, randomTensor([rows, 3 * marks], -4, 4)));

  it("scores the cells of a continuous-time LSTM as the plain version does", () =>
    expectMatch(
      continuousLstmLikelihood,
      randomTensor([rows, 4 * width]),
      randomTensor([width, marks]),
      randomTensor([marks]),
    ));

  it("places points as the plain version does", () =>
    expectFusedMatchesPlain(
      (waits, offsets) => Object.values(stratify(waits, offsets, points, 0.3)),
      [constant(randomTensor([rows], 0, 9)), constant(randomTensor([rows], 0, 1))],
    ));
});

it("weighs points so that an integral is right on average", () => {
  const rows = 1000;
  const wait = 5;
  const mean = tf.tidy(() => {
    const offsets = tf.div(tf.add(tf.range(0, rows), 0.5), rows);
    const { waits, weights } = stratify(tf.fill([rows], wait), offsets, 3, 0.2);
    return tf.sum(tf.mul(tf.exp(tf.neg(waits)), weights)).dataSync()[0] / rows;
  });
  expect(mean).toBeCloseTo(-Math.expm1(-wait), 4);
});
