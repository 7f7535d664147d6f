import { metricFormat } from "@aftershock/questions/evaluate/scores-table";
import { renderPhrase } from "@aftershock/report";

export { metricUnit } from "@aftershock/questions/evaluate/scores-table";
export { formatPValue, statePValue } from "@aftershock/report";

export function formatMetric(metric: { name: string; unit: string }, value: number | null | undefined): string {
  return renderPhrase({ ...metricFormat(metric), value });
}
