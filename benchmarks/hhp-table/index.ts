import { readData } from "@aftershock/events";
import type { Study } from "@aftershock/inference";
import { publishedTables } from "@aftershock/questions/study/tables";
import { renderMarkdown } from "@aftershock/report";
import type { BenchmarkContext, BenchmarkResult } from "../benchmark";
import { exampleStudy } from "../example-study";
import { keptRows } from "../kept-rows";

/**
 * The study of examples/studies/hyper-hawkes.json on taxi and StackOverflow.
 * Flags: --checkpoint DIR, which keeps each fit, and --keep FILE, which keeps the whole study.
 */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const result = await keptRows({ ...context, log: () => {} })("study", async (): Promise<Study> => {
    const read = (name: string) => readData(context.dataPath("benchmarks", name));
    const data = { taxi: await read("taxi"), stackoverflow: await read("stackoverflow") };
    return exampleStudy(context, "hyper-hawkes.json", data);
  });
  const fits = result.rows.flatMap((row) => row.fits).filter(({ error }) => error === undefined);
  const minutes = fits.reduce((total, { cpuSeconds = 0 }) => total + cpuSeconds, 0) / 60;
  const cost = `These are ${fits.length} fits, which took ${Math.round(minutes)} minutes of CPU time.`;
  return { json: result, markdown: `${renderMarkdown(publishedTables(result))}\n${cost}` };
}
