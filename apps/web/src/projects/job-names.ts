import { toLabel } from "@aftershock/report";

const NAMES: Record<string, string | undefined> = {
  analysis: "Full analysis",
  cases: "Open cases",
  changepoints: "Change points",
  evaluate: "Evaluation",
  sample: "Forecast map",
  simulate: "Simulation",
};

/** What a job of this kind is called on a page. */
export function jobName(kind: string): string {
  return NAMES[kind] ?? toLabel(kind);
}
