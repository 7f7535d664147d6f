import { compareScores } from "@aftershock/inference";
import { markdownTable } from "../benchmark";
import { figure, type Row } from "./row";

/** The test log-likelihoods of the ETAS of Mizrahi et al., as EarthquakeNPP stores them, in days and km². */
export const REFERENCE: Record<string, { time: number; space: number }> = {
  "earthquake-sanjacinto": { time: 1.133, space: -5.398 },
  "earthquake-saltonsea": { time: 2.332, space: -2.315 },
  "earthquake-white": { time: 2.021, space: -4.261 },
  "earthquake-comcat25": { time: 1.434, space: -8.69 },
  "earthquake-scedc25": { time: 2.139, space: -7.538 },
  "earthquake-scedc30": { time: 1.84, space: -7.621 },
};

export const CATALOGUE_MODELS = ["etas", "kernel-mixture"];

/** `etas` and `kernel-mixture` beside the reference, on those of its catalogues that were run. */
export function catalogueTable(results: Record<string, Row[]>): string {
  const lines = Object.entries(REFERENCE).flatMap(([name, { time, space }]) => {
    const rows = results[name]?.filter(({ model }) => CATALOGUE_MODELS.includes(model)) ?? [];
    if (rows.length === 0) return [];
    const etas = rows.find(({ model }) => model === "etas");
    const title = `${name.replace("earthquake-", "")} (${rows[0].metrics.events.toLocaleString("en-US")})`;
    const own = rows.map((row) => {
      const { logLikelihood, timeLogLikelihood, spaceLogLikelihood } = row.metrics;
      const scores = [logLikelihood, timeLogLikelihood, spaceLogLikelihood, logLikelihood - time - space];
      const gain = etas && row !== etas ? gainOver(row, etas) : "–";
      return ["", `\`${row.model}\``, ...scores.map((value) => figure(value)), gain, figure(row.cpuSeconds, 0)];
    });
    return [[title, "Reference", ...[time + space, time, space].map((value) => figure(value)), "–", "–", "–"], ...own];
  });
  return markdownTable(
    [
      "Catalogue (test events)",
      "Model",
      "Total",
      "Time",
      "Space",
      "Over the reference",
      "Over `etas` (95%)",
      "CPU seconds",
    ],
    lines,
  );
}

function gainOver(row: Row, other: Row): string {
  const { difference, interval } = compareScores(row.scores, other.scores);
  return `${figure(difference)} (${figure(interval.lower)} to ${figure(interval.upper)})`;
}
