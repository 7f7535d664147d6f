import type { Random } from "@aftershock/base";

/** A source of numbers in [0, 1). */
export type Uniforms = Pick<Random, "uniform">;

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89];
const STEPS = PRIMES.map((prime) => Math.sqrt(prime) % 1);

/**
 * Random numbers for many simulations of one thing. The nth number of each run follows a randomly shifted Kronecker
 * sequence, which covers [0, 1) evenly however many runs are made, so that means settle sooner.
 */
export class EvenDraws implements Uniforms {
  private readonly point: Float64Array;
  private used = 0;

  constructor(private readonly random: Random) {
    this.point = Float64Array.from(STEPS, () => random.uniform());
  }

  beginRun(): void {
    const { point } = this;
    for (let axis = 0; axis < point.length; axis++) {
      const moved = point[axis] + STEPS[axis];
      point[axis] = moved < 1 ? moved : moved - 1;
    }
    this.used = 0;
  }

  uniform(): number {
    return this.used < this.point.length ? this.point[this.used++] : this.random.uniform();
  }
}

/** The place that a number in [0, 1) picks among weights. */
export function pick(weights: number[], level: number): number {
  let total = 0;
  for (const weight of weights) total += weight;
  let rest = level * total;
  for (let place = 0; place < weights.length - 1; place++) {
    rest -= weights[place];
    if (rest < 0) return place;
  }
  return weights.length - 1;
}
