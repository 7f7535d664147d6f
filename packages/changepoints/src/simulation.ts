import { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";

/** A stretch of a Hawkes process in which each mark excites itself through the kernel decay·exp(−decay·t). */
export interface SimulatedRegime {
  until: number;
  baselines: number[];
  /** Default 0, which makes a Poisson process. */
  branching?: number;
  /** Default 1. */
  decay?: number;
}

/** One sequence on (0, the last `until`] that passes through the regimes in turn, drawn by way of its clusters. */
export function simulateRegimes(regimes: SimulatedRegime[], seed: number): EventLog {
  const random = new Random(seed);
  const end = regimes[regimes.length - 1].until;
  const events: { time: number; mark: number }[] = [];
  for (const [at, { until, baselines }] of regimes.entries()) {
    for (const [mark, baseline] of baselines.entries()) {
      let time = regimes[at - 1]?.until ?? 0;
      for (time += random.exponential() / baseline; time < until; time += random.exponential() / baseline) {
        events.push({ time, mark });
      }
    }
  }
  for (const { time, mark } of events) {
    const { branching = 0, decay = 1 } = regimes.find(({ until }) => time < until) ?? {};
    for (let drawn = random.exponential(); drawn < branching; drawn += random.exponential()) {
      const child = time + random.exponential() / decay;
      if (child < end) events.push({ time: child, mark });
    }
  }
  events.sort((a, b) => a.time - b.time);
  const times = Float64Array.from(events, ({ time }) => time);
  return {
    sequences: [{ id: "0", times, marks: Int32Array.from(events, ({ mark }) => mark), window: { start: 0, end } }],
    marks: regimes[0].baselines.map((_, mark) => String(mark)),
    clock: { kind: "number" },
  };
}
