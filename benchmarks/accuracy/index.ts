import { readData } from "@aftershock/events";
import { fit, type Metrics } from "@aftershock/inference";
import { describeModels } from "@aftershock/process";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { chosenNames, keptRows, withCpuSeconds } from "../kept-rows";

/** Test log-likelihoods in table 2 of "Hyper Hawkes Processes: Interpretable Models of Marked Temporal Point Processes". */
const PUBLISHED: Record<string, Record<string, number | undefined> | undefined> = {
  taxi: { rmtpp: 0.346, sahp: 0.298, thp: 0.372, lognormmix: 0.453, attnhp: 0.493, nhp: 0.514, hhp: 0.52, s2p2: 0.522 },
};

/** Those that are fitted, unless --models says otherwise, to data with no published figures. */
const MAIN_MODELS = ["auto", "poisson", "hawkes", "hhp", "marked-lnm"];

interface Row extends Metrics {
  set: string;
  model: string;
  cpuSeconds: number;
}

/**
 * Fits the models of time and mark with their default options, and scores them on the test part.
 * Flags: --sets (default taxi,earthquake; also taobao), --models, --seed (default 0), --keep FILE, and --budget,
 * which lets `auto` finish its plan on a machine that is slow or busy.
 */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const temporal = describeModels().flatMap(({ name, needsPositions }) => (needsPositions ? [] : name));
  const sets = chosenNames(context, "sets", ["taxi", "earthquake", "taobao"], ["taxi", "earthquake"]);
  const seed = Number(context.flags.seed ?? 0);
  const measure = keptRows(context);

  const rows: Row[] = [];
  for (const set of sets) {
    const data = await readData(context.dataPath("benchmarks", set));
    for (const model of chosenNames(context, "models", temporal, PUBLISHED[set] ? temporal : MAIN_MODELS)) {
      const options = model === "auto" && context.flags.budget ? { budget: Number(context.flags.budget) } : {};
      const row = await measure(`${set} ${model} ${seed}`, async (): Promise<Row> => {
        const [{ model: fitted, summary }, cpuSeconds] = await withCpuSeconds(() =>
          fit(data, { model, seed, options }),
        );
        fitted.process.dispose();
        for (const candidate of summary.candidates ?? []) context.log(JSON.stringify(candidate));
        const { test } = summary.metrics;
        if (!test) throw new Error(`${set} has no test part.`);
        return { set, model, cpuSeconds, ...test, intervals: {} };
      });
      rows.push(row);
    }
  }
  const tables = sets.map((set) => tableOf(rows.filter((row) => row.set === set)));
  return { json: { seed, rows }, markdown: tables.join("\n\n") };
}

function tableOf(rows: Row[]): string {
  const [{ set, events }] = rows;
  const published = PUBLISHED[set];
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const table = markdownTable(
    [
      "Model",
      "Log-likelihood",
      ...(published ? ["Published"] : []),
      "Time",
      "Mark",
      "RMSE",
      "Accuracy",
      "PCE",
      "ECE",
      "CPU seconds",
    ],
    rows
      .toSorted((a, b) => b.logLikelihood - a.logLikelihood)
      .map((row) => [
        `\`${row.model}\``,
        row.logLikelihood.toFixed(4),
        ...(published ? [published[row.model]?.toFixed(3) ?? ""] : []),
        ...[row.timeLogLikelihood, row.markLogLikelihood, row.rmse].map((value) => value.toFixed(3)),
        ...[row.accuracy, row.pce, row.ece].map(percent),
        row.cpuSeconds.toFixed(1),
      ]),
  );
  return `**${set}**, ${events.toLocaleString("en-US")} test events:\n\n${table}`;
}
