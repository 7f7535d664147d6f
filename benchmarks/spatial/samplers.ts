import type { EventLog } from "@aftershock/events";
import { type FittedModel, type SampleRequest, sampleEvents } from "@aftershock/inference";
import { mean } from "@aftershock/numerics";
import { markdownTable } from "../benchmark";
import { withCpuSeconds } from "../kept-rows";

type Setting = Required<Pick<SampleRequest, "sampler" | "steps">>;

export interface SamplerRow extends Setting {
  /** For 1,000 samples of one next event, with reading the history and counting the grid: the median of five. */
  seconds: number;
  cpuSeconds: number;
  /** Mean Kolmogorov–Smirnov distances from the reference's samples. */
  waitDistance: number;
  stepDistance: number;
}

const REFERENCE: Setting = { sampler: "ancestral", steps: 1000 };
/** The first, with another seed than the reference, shows the distance that chance alone gives. */
const SETTINGS: Setting[] = [
  REFERENCE,
  { sampler: "ancestral", steps: 200 },
  { sampler: "fast", steps: 24 },
  { sampler: "fast", steps: 12 },
  { sampler: "fast", steps: 6 },
];
const HISTORIES = 6;
const SAMPLES = 1000;

/** How long each sampler takes, and how far its samples are from those of the longest ancestral chain. */
export async function measureSamplers(model: FittedModel, log: EventLog): Promise<SamplerRow[]> {
  const draw = async (setting: Setting, seed: number) => {
    const draws = [];
    for (const { id, positions = [] } of log.sequences.slice(0, HISTORIES)) {
      const started = performance.now();
      const [{ events }, cpuSeconds] = await withCpuSeconds(() =>
        sampleEvents(model, log, { ...setting, sequence: id, samples: SAMPLES, seed }),
      );
      const seconds = (performance.now() - started) / 1000;
      const steps = events.map(({ position = [] }) =>
        Math.hypot(...position.map((value, axis) => value - Number(positions[axis].at(-1)))),
      );
      draws.push({ seconds, cpuSeconds, waits: events.map(({ wait }) => wait), steps });
    }
    return draws;
  };
  const reference = await draw(REFERENCE, 1);
  const rows: SamplerRow[] = [];
  for (const setting of SETTINGS) {
    const draws = await draw(setting, 2);
    const median = (key: "seconds" | "cpuSeconds"): number =>
      draws
        .slice(1)
        .map((own) => own[key])
        .sort((a, b) => a - b)[2];
    const distance = (key: "waits" | "steps"): number =>
      mean(draws.map((own, index) => ksDistance(own[key], reference[index][key])));
    rows.push({
      ...setting,
      seconds: median("seconds"),
      cpuSeconds: median("cpuSeconds"),
      waitDistance: distance("waits"),
      stepDistance: distance("steps"),
    });
  }
  return rows;
}

/** The greatest difference between the distribution functions of two samples of one size. */
function ksDistance(first: number[], second: number[]): number {
  const pooled = [...first.map((value) => [value, 1]), ...second.map((value) => [value, -1])].sort(
    (a, b) => a[0] - b[0],
  );
  let lead = 0;
  let greatest = 0;
  for (const [, side] of pooled) {
    lead += side;
    greatest = Math.max(greatest, Math.abs(lead));
  }
  return greatest / first.length;
}

export function samplerTable(rows: SamplerRow[]): string {
  return markdownTable(
    ["Sampler", "Steps", "CPU seconds for 1,000 samples", "KS distance of waits", "KS distance of step lengths"],
    rows.map(({ sampler, steps, cpuSeconds, waitDistance, stepDistance }) => [
      `\`${sampler}\``,
      steps,
      ...[cpuSeconds, waitDistance, stepDistance].map((value) => value.toFixed(3)),
    ]),
  );
}
