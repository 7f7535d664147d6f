import { readData } from "@aftershock/events";
import { fit } from "@aftershock/inference";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { chosenNames, keptRows, withCpuSeconds } from "../kept-rows";

const OBJECTIVES = ["mle", "wsm", "dsm"];

/** The neural models on taxi by each objective, with default options. `--models a,b` picks some. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const data = await readData(context.dataPath("benchmarks", "taxi"));
  const measure = keptRows(context);
  const results: { model: string; objective: string; logLikelihood: number; seconds: number }[] = [];
  const models = chosenNames(context, "models", ["thp", "sahp", "hhp"]);
  for (const model of models) {
    for (const objective of OBJECTIVES) {
      const found = await measure(`${model} ${objective}`, async () => {
        const [{ model: fitted, summary }, seconds] = await withCpuSeconds(() => fit(data, { model, objective }));
        fitted.process.dispose();
        return { logLikelihood: summary.metrics.test?.logLikelihood ?? Number.NaN, seconds };
      });
      results.push({ model, objective, ...found });
    }
  }
  const rows = models.map((model) => [
    `\`${model}\``,
    ...results
      .filter((result) => result.model === model)
      .map(({ logLikelihood, seconds }) => `${logLikelihood.toFixed(3)} (${seconds.toFixed(0)} s)`),
  ]);
  return { json: { results }, markdown: markdownTable(["Model", ...OBJECTIVES.map((name) => `\`${name}\``)], rows) };
}
