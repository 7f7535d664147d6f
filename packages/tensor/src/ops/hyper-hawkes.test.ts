import { describe, expect, it } from "vitest";
import { loadBackend } from "../backend";
import { tf } from "../tensorflow";
import { constant, expectFusedMatchesPlain, randomTensor } from "../testing/oracle";
import { hyperHawkesEvolve, hyperHawkesScan } from "./hyper-hawkes";

describe.each([
  { size: 2, layers: 2 },
  { size: 6, layers: 1 },
  { size: 32, layers: 2 },
  { size: 38, layers: 3 },
])("a state of $size with $layers layers of rotations", ({ size, layers }) => {
  const dynamics = (rows: number) => [
    randomTensor([rows, 2 * size], -2, 0.2),
    randomTensor([rows, layers * size], -4, 4),
  ];

  it("is scanned as the plain version does", async () => {
    await expectFusedMatchesPlain(
      (rates, angles, impulses, gaps, initial) => hyperHawkesScan({ rates, angles }, impulses, gaps, initial),
      [
        ...dynamics(12),
        randomTensor([12, 2 * size]),
        constant(randomTensor([3, 4], 0, 2)),
        randomTensor([3, 2 * size]),
      ],
    );
  });

  it("evolves as the plain version does, with rows repeated and left out", async () => {
    await expectFusedMatchesPlain(
      (rates, angles, modes, waits) => hyperHawkesEvolve({ rates, angles }, modes, Int32Array.of(3, 0, 0, 4, 3), waits),
      [...dynamics(6), randomTensor([6, 2 * size]), constant(randomTensor([5, 3], 0, 2))],
    );
  });
});

it("changes basis without changing a state or its length", async () => {
  await loadBackend();
  tf.tidy(() => {
    const [rates, angles, impulse] = [randomTensor([1, 20]), randomTensor([1, 30], -3, 3), randomTensor([1, 20])].map(
      ({ values, shape }) => tf.tensor(values, shape),
    );
    const modes = hyperHawkesScan({ rates, angles }, impulse, tf.zeros([1, 1]), tf.zeros([1, 20]));
    const back = hyperHawkesEvolve({ rates, angles }, modes, Int32Array.of(0), tf.zeros([1, 1]));
    expect(tf.norm(modes).dataSync()[0]).toBeCloseTo(tf.norm(impulse).dataSync()[0], 5);
    expect(tf.norm(tf.sub(back, impulse)).dataSync()[0]).toBeLessThan(1e-5);
  });
});
