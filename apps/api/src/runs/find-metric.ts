import { type HeldOut, METRICS } from "@aftershock/inference";
import { FieldError } from "@aftershock/store";

export type Part = keyof HeldOut<unknown>;

export function findMetric(name: string): (typeof METRICS)[number] {
  const metric = METRICS.find((each) => each.name === name);
  if (metric) return metric;
  throw new FieldError("metric", `There is no such metric. Use one of ${METRICS.map((each) => each.name).join(", ")}.`);
}
