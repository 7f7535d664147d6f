import { isDeepStrictEqual } from "node:util";
import { csvText } from "@aftershock/base";
import { METRICS, type MetricDescription, studyLabel } from "@aftershock/inference";
import { modelRegistry } from "@aftershock/process";
import { spreadCells, spreadColumn } from "@aftershock/questions/study/spread-columns";
import { renderLatex, renderMarkdown, type TableView } from "@aftershock/report";
import type { Spread } from "./entry-runs";
import type { RunRow } from "./run";

export interface ExportedEntry {
  rank: number | null;
  runs: RunRow[];
  spreads: Spread[];
}

export interface ExportedBoard {
  entries: ExportedEntry[];
  /** The one that ranks. */
  metric: MetricDescription;
  /** What the runs were scored on, such as "120 test events of taxi". */
  scored: string;
}

interface FileFormat {
  contentType: string;
  write(board: ExportedBoard): string;
}

const METRICS_A_TABLE = 3;
const FIRST_METRICS = ["logLikelihood", "rmse", "accuracy"];

export const LEADERBOARD_FILES = new Map<string, FileFormat>([
  ["leaderboard.csv", { contentType: "text/csv; charset=utf-8", write: csvOf }],
  [
    "leaderboard.tex",
    { contentType: "application/x-tex; charset=utf-8", write: (board) => renderLatex(tablesOf(board)) },
  ],
  [
    "leaderboard.md",
    { contentType: "text/markdown; charset=utf-8", write: (board) => renderMarkdown(tablesOf(board)) },
  ],
]);

function spreadOf({ spreads }: ExportedEntry, { name }: MetricDescription): Spread | undefined {
  return spreads.find((spread) => spread.name === name);
}

function metricsOf(entries: ExportedEntry[]): MetricDescription[] {
  return METRICS.filter((metric) => entries.some((entry) => spreadOf(entry, metric)));
}

function csvOf({ entries }: ExportedBoard): string {
  const metrics = metricsOf(entries);
  const scores = metrics.flatMap(({ name }) => [name, `${name}Deviation`]);
  const rows = entries.map((entry) => {
    const [{ name, model, objective, options }] = entry.runs;
    return [
      ...[entry.rank, name, model, objective, entry.runs.length],
      ...metrics.flatMap((metric) => [spreadOf(entry, metric)?.mean, spreadOf(entry, metric)?.deviation]),
      ...[JSON.stringify(options), entry.runs.map(({ id }) => id).join(" ")],
    ];
  });
  return csvText([["rank", "name", "model", "objective", "seeds", ...scores, "options", "runs"], ...rows]);
}

/** Every metric, in tables as wide as a page. The one that ranks comes first. */
function tablesOf({ entries, metric: ranking, scored }: ExportedBoard): TableView[] {
  const priority = ({ name }: MetricDescription): number =>
    name === ranking.name ? 2 : Number(FIRST_METRICS.includes(name));
  const all = metricsOf(entries).toSorted((a, b) => priority(b) - priority(a));
  return Array.from({ length: Math.max(1, Math.ceil(all.length / METRICS_A_TABLE)) }, (_, index): TableView => {
    const metrics = all.slice(index * METRICS_A_TABLE, (index + 1) * METRICS_A_TABLE);
    const columns = metrics.map((metric) => entries.map((entry) => spreadOf(entry, metric)));
    return {
      kind: "table",
      id: index === 0 ? "leaderboard" : `leaderboard-${index + 1}`,
      title: index === 0 ? "Leaderboard" : "Leaderboard, continued",
      description: `Mean ± standard deviation over seeds, on ${scored}. Ranked by: ${ranking.title}.`,
      empty: "No run has succeeded yet.",
      columns: [
        { key: "rank", heading: "Rank", type: "count" },
        { key: "model", heading: "Model", type: "text" },
        { key: "seeds", heading: "Seeds", type: "count" },
        ...metrics.map(({ name, title }, column) => spreadColumn(name, title, columns[column])),
      ],
      rows: entries.map(({ rank, runs }, row) => {
        const cells = metrics.map((metric, column) =>
          spreadCells(metric.name, metric, columns[column][row], columns[column]),
        );
        return Object.assign({ rank, model: labelOf(runs[0]), seeds: runs.length }, ...cells);
      }),
    };
  });
}

/** The model, with whatever sets the run apart from its defaults. */
function labelOf({ model, objective, options }: RunRow): string {
  const definition = modelRegistry.get(model);
  const defaults = definition?.options.safeParse({}).data ?? {};
  const changed = Object.entries(options ?? {}).filter(([name, value]) => !isDeepStrictEqual(value, defaults[name]));
  const isUsual = objective === definition?.objectives[0];
  return studyLabel({ model, objective: isUsual ? undefined : objective, options: Object.fromEntries(changed) });
}
