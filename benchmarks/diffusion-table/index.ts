import { readData } from "@aftershock/events";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { exampleStudy } from "../example-study";

const COLUMNS = { Space: "spaceLogLikelihood", Time: "timeLogLikelihood", Distance: "distance", RMSE: "rmse" };

/** The study of examples/studies/diffusion.json on earthquake-japan. Flags: --checkpoint DIR, which keeps each fit. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const japan = await readData(context.dataPath("spatial", "earthquake-japan"), { coordinates: "geographic" });
  const result = await exampleStudy(context, "diffusion.json", { japan });
  const table = markdownTable(
    ["In the paper", "Model", ...Object.keys(COLUMNS), "CPU seconds"],
    result.rows.map(({ label, model, metrics, fits }) => [
      label,
      `\`${model}\``,
      ...Object.values(COLUMNS).map((name) => metrics[name]?.mean.toFixed(3).replace("-", "−") ?? "–"),
      fits[0].cpuSeconds?.toFixed(0) ?? "–",
    ]),
  );
  return { json: result, markdown: table };
}
