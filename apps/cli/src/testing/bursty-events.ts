import { Random } from "@aftershock/base";

/** `count` times from `start` on, in bursts, so that a self-exciting model beats a Poisson one by far. */
export function burstyTimes(seed: number, count: number, start = 0): number[] {
  const random = new Random(seed);
  let time = start;
  return Array.from({ length: count }, (_, index) => {
    time += random.exponential() * (index > 0 && random.uniform() < 0.7 ? 0.05 : 3);
    return time;
  });
}

/** A CSV file of one such stream. */
export function burstyCsv(seed: number, count: number): string {
  return ["time", ...burstyTimes(seed, count)].join("\n");
}
