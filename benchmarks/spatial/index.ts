import { type DataSplits, type ReadOptions, readData, splitData } from "@aftershock/events";
import { type FittedModel, fit } from "@aftershock/inference";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { chosenNames, keptRows, withCpuSeconds } from "../kept-rows";
import { CATALOGUE_MODELS, catalogueTable, REFERENCE } from "./catalogues";
import { figure, type Row } from "./row";
import { measureSamplers, samplerTable } from "./samplers";

const DATA_SETS: Record<string, { units: string; read: ReadOptions }> = {
  "earthquake-japan": { units: "days and degrees", read: { coordinates: "geographic" } },
  ...Object.fromEntries(
    Object.keys(REFERENCE).map((name) => [name, { units: "days and km", read: { x: "x", y: "y" } }]),
  ),
};
const MODELS = ["kde", "etas", "kernel-mixture", "dstpp"];
/** Every model is run on these. On the other catalogues only those that the reference is a match for are. */
const COMPARED_DATA = ["earthquake-japan", "earthquake-sanjacinto"];
const SAMPLED_DATA = "earthquake-japan";

/** Every model of positions with its default options, on the test split. Flags: `--sets a,b`, `--models a,b`, `--keep FILE`. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const measure = keptRows(context);
  const results: Record<string, Row[]> = {};
  for (const name of chosenNames(context, "sets", Object.keys(DATA_SETS))) {
    const parts = splitData(await readData(context.dataPath("spatial", name), DATA_SETS[name].read));
    results[name] = [];
    for (const model of chosenNames(context, "models", MODELS)) {
      if (!COMPARED_DATA.includes(name) && !CATALOGUE_MODELS.includes(model)) continue;
      results[name].push(await measure(`${name} ${model}`, () => measureModel(parts, model, name === SAMPLED_DATA)));
    }
  }
  const samplers = results[SAMPLED_DATA]?.flatMap((row) => row.samplers ?? []) ?? [];
  const sections = COMPARED_DATA.filter((name) => name in results).map((name) => describe(name, results[name]));
  if (Object.keys(REFERENCE).some((name) => name in results))
    sections.unshift(`**The catalogues of EarthquakeNPP**, in days and km:\n\n${catalogueTable(results)}`);
  if (samplers.length > 0)
    sections.push(`**The samplers of \`dstpp\`**, on ${SAMPLED_DATA}:\n\n${samplerTable(samplers)}`);
  const json = Object.entries(results).map(([name, rows]) => [name, rows.map(({ scores: _, ...row }) => row)]);
  return { json: Object.fromEntries(json), markdown: sections.join("\n\n") };
}

async function measureModel(parts: DataSplits, name: string, withSamplers: boolean): Promise<Row> {
  const [{ model, summary }, cpuSeconds] = await withCpuSeconds(() => fit(parts, { model: name }));
  const metrics = summary.metrics.test;
  const scores = summary.scores.test;
  if (!metrics || !scores || !parts.test) throw new Error("The data have no test part.");
  const samplers = withSamplers && isDiffusion(model) ? await measureSamplers(model, parts.test) : undefined;
  model.process.dispose();
  return { model: name, metrics, scores, cpuSeconds, samplers };
}

function isDiffusion({ answers }: FittedModel): boolean {
  return answers.includes("denoise");
}

function describe(name: string, rows: Row[]): string {
  const hasKm = rows[0].metrics.distanceKm !== undefined;
  const table = markdownTable(
    ["Model", "Total", "Time", "Space", "RMSE", "Distance", ...(hasKm ? ["In km"] : []), "CPU seconds"],
    rows.map((row) => {
      const { logLikelihood, timeLogLikelihood, spaceLogLikelihood, rmse, distance, distanceKm } = row.metrics;
      const likelihoods = [logLikelihood, timeLogLikelihood, spaceLogLikelihood].map((value) => figure(value));
      const errors = [figure(rmse), figure(distance, 2), ...(hasKm ? [figure(distanceKm, 0)] : [])];
      return [`\`${row.model}\``, ...likelihoods, ...errors, figure(row.cpuSeconds, 0)];
    }),
  );
  const bound = rows.find(({ model }) => model === "dstpp")?.metrics.logLikelihoodBound;
  const title = `**${name}**, ${rows[0].metrics.events.toLocaleString("en-US")} test events, in ${DATA_SETS[name].units}:`;
  return [
    title,
    table,
    ...(bound === undefined ? [] : [`The variational bound of \`dstpp\` is ${figure(bound)}.`]),
  ].join("\n\n");
}
