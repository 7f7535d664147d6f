import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { readData } from "@aftershock/events";
import type { Study } from "@aftershock/inference";
import { publishedTables } from "@aftershock/questions/study/tables";
import { renderMarkdown } from "@aftershock/report";
import { study } from "@aftershock/runner/study";
import type { BenchmarkContext, BenchmarkResult } from "../benchmark";
import { keptRows } from "../kept-rows";

/**
 * The study of examples/studies/hyper-hawkes.json on taxi and StackOverflow.
 * Flags: --checkpoint DIR, which keeps each fit, and --keep FILE, which keeps the whole study.
 */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const { checkpoint } = context.flags;
  const result = await keptRows({ ...context, log: () => {} })("study", async (): Promise<Study> => {
    const plan = JSON.parse(readFileSync(productPath("examples/studies/hyper-hawkes.json"), "utf8"));
    const read = (name: string) => readData(context.dataPath("benchmarks", name));
    return study({ taxi: await read("taxi"), stackoverflow: await read("stackoverflow") }, plan, {
      checkpoint: checkpoint && resolve(process.env.INIT_CWD ?? ".", checkpoint),
      onProgress: (done, total) => context.log(`${done} of ${total} fits`),
    });
  });
  const fits = result.rows.flatMap((row) => row.fits).filter(({ error }) => error === undefined);
  const minutes = fits.reduce((total, { cpuSeconds = 0 }) => total + cpuSeconds, 0) / 60;
  const cost = `These are ${fits.length} fits, which took ${Math.round(minutes)} minutes of CPU time.`;
  return { json: result, markdown: `${renderMarkdown(publishedTables(result))}\n${cost}` };
}
