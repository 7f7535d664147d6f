import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";

export const TRUTH = { backgroundRate: 1, K: 0.03, alpha: 1, c: 0.01, p: 1.15, tau: 30, d: 0.05, gamma: 0.5, q: 1.6 };
export const LEAST_MAGNITUDE = 3;
/** The catalogue records the square of this side about the origin. */
export const SIDE = 10;

/**
 * A catalogue grown as a branching process, generation by generation, with a b-value of 1. It shares no code with the
 * model. `isBackground` is in the order of the events.
 */
export function branchingCatalogue(span: number, seed: number): { log: EventLog; isBackground: boolean[] } {
  const random = new Random(seed);
  const { backgroundRate, K, alpha, c, p, tau, d, gamma, q } = TRUTH;
  const size = (): number => random.exponential() / Math.LN10;
  const events: number[][] = [];
  for (let time = random.exponential(); time < span; time += random.exponential() / backgroundRate) {
    events.push([time, SIDE * (random.uniform() - 0.5), SIDE * (random.uniform() - 0.5), size(), 1]);
  }
  for (const [time, x, y, magnitude] of events) {
    const untapered = (K * Math.exp(alpha * magnitude) * c ** (1 - p)) / (p - 1);
    for (let total = random.exponential(); total < untapered; total += random.exponential()) {
      const delay = c * (random.uniform() ** (1 / (1 - p)) - 1);
      const radius = d * Math.exp(gamma * magnitude) * Math.sqrt(random.uniform() ** (1 / (1 - q)) - 1);
      const angle = 2 * Math.PI * random.uniform();
      const point = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      const isRecorded = time + delay < span && point.every((value) => Math.abs(value) < SIDE / 2);
      if (isRecorded && delay < tau * random.exponential()) events.push([time + delay, ...point, size(), 0]);
    }
  }
  events.sort((a, b) => a[0] - b[0]);
  const [times, x, y, sizes] = [0, 1, 2, 3].map((column) => Float64Array.from(events, (event) => event[column]));
  const magnitudes = sizes.map((excess) => LEAST_MAGNITUDE + excess);
  const sequence = { id: "0", times, marks: new Int32Array(times.length), positions: [x, y], magnitudes };
  const space = { kind: "euclidean", dimensions: 2 } as const;
  return {
    log: { sequences: [sequence], marks: ["event"], clock: { kind: "number" }, space },
    isBackground: events.map((event) => event[4] === 1),
  };
}
