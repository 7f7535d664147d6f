import { readData } from "@aftershock/events";
import { describeModels } from "@aftershock/process";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { chosenNames, keptRows } from "../kept-rows";
import { scoreOnEarthquakes } from "./earthquakes";
import { FIVE_PROCESSES, fidelityOn } from "./five-processes";
import { SLOW_MARK, slowMarkAnswers } from "./slow-mark";

const SEQUENCES = 1000;

/**
 * Rare-mark answers against known truth and on the earthquake data, with default options.
 * Flags: --sets (of processes, slow-mark and earthquake), --models and --keep FILE.
 */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const parts = { processes, "slow-mark": slowMark, earthquake };
  const sets = chosenNames(context, "sets", Object.keys(parts));
  const results: Record<string, BenchmarkResult> = {};
  for (const [set, part] of Object.entries(parts)) if (sets.includes(set)) results[set] = await part(context);
  return {
    json: Object.fromEntries(sets.map((set) => [set, results[set].json])),
    markdown: sets.map((set) => results[set].markdown).join("\n\n"),
  };
}

/** One row for each model: those of --models, or else `usual`. */
async function byModel<Row>(
  context: BenchmarkContext,
  set: string,
  usual: string[],
  score: (model: string) => Promise<Row>,
): Promise<(Row & { model: string })[]> {
  const known = describeModels().map(({ name }) => name);
  const rows: (Row & { model: string })[] = [];
  for (const model of chosenNames(context, "models", known, usual)) {
    rows.push({ model, ...(await keptRows(context)(`${set} ${model}`, () => score(model))) });
  }
  return rows;
}

async function processes(context: BenchmarkContext): Promise<BenchmarkResult> {
  const rows = [];
  for (const process of FIVE_PROCESSES) {
    const own = await byModel(context, process, ["ifnmtpp"], (model) => fidelityOn(process, model, SEQUENCES));
    rows.push(...own.map((row) => ({ process, ...row })));
  }
  const table = markdownTable(
    ["Process", "Model", "Spearman", "L1", "Relative NLL", "Log-likelihood below the truth's"],
    rows.map(({ process, model, spearman, l1, relativeNll, logLikelihoodGap }) => [
      `\`${process}\``,
      `\`${model}\``,
      ...[spearman, l1, relativeNll, logLikelihoodGap].map((value) => value.toFixed(4)),
    ]),
  );
  return { json: rows, markdown: `**The five processes**\n\n${table}` };
}

async function slowMark(context: BenchmarkContext): Promise<BenchmarkResult> {
  const usual = ["ifnmtpp", "marked-lnm", "lognormmix"];
  const rows = await byModel(context, "slow-mark", usual, (model) => slowMarkAnswers(model, SEQUENCES));
  const table = markdownTable(
    ["Model", "Probability", "Expected wait"],
    [{ model: "", ...SLOW_MARK }, ...rows].map(({ model, probability, expectedWait }) => [
      model ? `\`${model}\`` : "The truth",
      probability.toFixed(4),
      expectedWait.toFixed(2),
    ]),
  );
  return { json: rows, markdown: `**A rare mark that waits ten times longer**\n\n${table}` };
}

async function earthquake(context: BenchmarkContext): Promise<BenchmarkResult> {
  const data = await readData(context.dataPath("benchmarks", "earthquake"));
  const usual = ["ifnmtpp", "marked-lnm", "thp", "fenn", "fullynn"];
  const rows = await byModel(context, "earthquake", usual, (model) => scoreOnEarthquakes(data, model));
  const table = markdownTable(
    [
      "Model",
      "MMAE",
      "MMAE, rare",
      "MMAE, frequent",
      "MMAE, cut at 0.9",
      "Macro-F1",
      "Lost mass",
      "CPU seconds to predict",
    ],
    rows.map((row) => [
      `\`${row.model}\``,
      ...[row.mmae, row.mmaeRare, row.mmaeFrequent, row.mmaeWithCut, row.macroF1].map(
        (value) => value?.toFixed(3) ?? "",
      ),
      row.lostMass > 0 ? row.lostMass.toExponential(1) : 0,
      row.cpuSeconds.toFixed(1),
    ]),
  );
  return { json: rows, markdown: `**Earthquakes**, ${rows[0].events.toLocaleString("en-US")} test events\n\n${table}` };
}
