import type { BlockScores, Metrics } from "@aftershock/inference";
import type { SamplerRow } from "./samplers";

/** One model on one data set's test part. */
export interface Row {
  model: string;
  metrics: Metrics;
  scores: BlockScores;
  /** Of the whole fit, with its scoring on the validation and test parts. */
  cpuSeconds: number;
  samplers?: SamplerRow[];
}

export function figure(value: number | undefined, digits = 3): string {
  return value?.toFixed(digits).replace("-", "−") ?? "–";
}
