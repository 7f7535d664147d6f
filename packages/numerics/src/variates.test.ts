import { Random } from "@aftershock/base";
import { expect, it } from "vitest";
import { fourierTransform } from "./fourier";
import { mean, standardDeviation } from "./statistics";
import { drawBinomial, drawGamma, drawMultinomial } from "./variates";

const DRAWS = 20_000;

function expectMoments(draw: (random: Random) => number, wanted: number, variance: number): void {
  const random = new Random(1);
  const values = Array.from({ length: DRAWS }, () => draw(random));
  expect(Math.abs(mean(values) - wanted)).toBeLessThan(4 * Math.sqrt(variance / DRAWS));
  expect(Math.abs(standardDeviation(values) ** 2 / variance - 1)).toBeLessThan(0.12);
}

it.each([0.3, 1, 50])("draws gammas of shape %d", (shape) => {
  expectMoments((random) => drawGamma(shape, random), shape, shape);
});

it.each([
  [10, 0.2],
  [500, 0.7],
  [1e8, 0.01],
])("draws binomials of %d trials at %d", (trials, chance) => {
  expectMoments((random) => drawBinomial(trials, chance, random), trials * chance, trials * chance * (1 - chance));
});

it("deals every event, in proportion, and none to a place with no weight", () => {
  const third = (random: Random): number => {
    const counts = [0, 0, 0, 0];
    drawMultinomial(9, Float64Array.of(0, 5, 5, 7, 10), random, (place, count) => {
      counts[place] += count;
    });
    return counts[0] + counts[2] + counts[3] === 9 ? counts[2] : Number.NaN;
  };
  expectMoments(third, 1.8, 1.44);
});

it("transforms as the defining sum does", () => {
  const random = new Random(2);
  const values = Float64Array.from({ length: 16 }, () => random.normal());
  const real = values.slice();
  const imaginary = new Float64Array(16);
  fourierTransform(real, imaginary);
  for (const frequency of values.keys()) {
    const under = (wave: (angle: number) => number): number =>
      values.reduce((total, value, index) => total + value * wave((-Math.PI * frequency * index) / 8), 0);
    expect(real[frequency]).toBeCloseTo(under(Math.cos), 10);
    expect(imaginary[frequency]).toBeCloseTo(under(Math.sin), 10);
  }
});
