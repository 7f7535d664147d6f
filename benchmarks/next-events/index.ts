import { type ReadOptions, readData, splitData } from "@aftershock/events";
import { type ForecastScores, type ForecastScoring, fit, scoreForecasts } from "@aftershock/inference";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { keptRows } from "../kept-rows";

/** The best published OTD of the next 20 events: that of FIM-PP, fine-tuned. */
const NEXT_EVENTS = { taxi: 17.91, stackoverflow: 39.79 };
/** EventFlow's distance for a window of four hours. */
const WINDOWS = {
  "tritpp-taxi": 3.2,
  "tritpp-twitter": 1.4,
  "tritpp-yelp-airport": 1.3,
  "tritpp-yelp-mississauga": 1.9,
};
const ONE_DAY: ReadOptions = { start: "0", end: "24" };

type Row = ForecastScores & { set: string; model: string; published: number };

/** Scores forecasts of the next 20 events, and of four-hour windows. Flags: --models (default marked-lnm), --seed, --keep FILE. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const models = (context.flags.models ?? "marked-lnm").split(",");
  const seed = Number(context.flags.seed ?? 0);
  const measure = keptRows(context);
  const rowsOf = async (
    sets: Record<string, number>,
    scoring: ForecastScoring,
    options?: ReadOptions,
  ): Promise<Row[]> => {
    const rows: Row[] = [];
    for (const [set, published] of Object.entries(sets)) {
      for (const model of models) {
        const row = await measure(`${set} ${model} ${seed}`, async (): Promise<Row> => {
          const parts = splitData(await readData(context.dataPath("benchmarks", set), options));
          if (!parts.test) throw new Error(`${set} has no test part.`);
          const { model: fitted } = await fit({ ...parts, test: undefined }, { model, seed });
          const { nextEvents, window } = await scoreForecasts(fitted, parts.test, { ...scoring, seed });
          fitted.process.dispose();
          return { set, model, published, ...((nextEvents ?? window) as ForecastScores) };
        });
        rows.push(row);
      }
    }
    return rows;
  };
  const nextEvents = await rowsOf(NEXT_EVENTS, { events: 20 });
  const windows = await rowsOf(WINDOWS, { horizon: 4 }, ONE_DAY);
  const tables = [
    "**The next 20 events**, by the published protocol:",
    tableOf(
      nextEvents,
      { otd: "OTD", countRmse: "RMSE of counts", gapRmse: "RMSE of gaps", smape: "sMAPE" },
      "Best published OTD",
    ),
    "**The next 20 events**, by our best guess, which is not that protocol, and by proper scores:",
    tableOf(nextEvents, {
      bestGuessOtd: "OTD",
      bestGuessSmape: "sMAPE",
      timeCrps: "CRPS of times",
      markBrier: "Brier score",
    }),
    "**A window of four hours:**",
    tableOf(
      windows,
      { windowDistance: "One draw, as published", bestGuessWindowDistance: "Best guess", windowCrps: "CRPS" },
      "EventFlow",
    ),
  ];
  return { json: { seed, nextEvents, windows }, markdown: tables.join("\n\n") };
}

/** The published figure is of the first metric. */
function tableOf(rows: Row[], headings: Partial<Record<keyof Row["metrics"], string>>, published?: string): string {
  const names = Object.keys(headings) as (keyof Row["metrics"])[];
  const cell = ({ metrics, standardErrors }: Row, name: keyof Row["metrics"]): string => {
    const decimals = (metrics[name] ?? 0) < 1 ? 3 : 2;
    return `${metrics[name]?.toFixed(decimals)} ± ${standardErrors[name]?.toFixed(decimals)}`;
  };
  return markdownTable(
    ["Data", "Model", ...(published ? [published] : []), ...Object.values(headings)],
    rows.map((row) => [
      row.set,
      `\`${row.model}\``,
      ...(published ? [row.published] : []),
      ...names.map((name) => cell(row, name)),
    ]),
  );
}
