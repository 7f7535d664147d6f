import { execFile } from "node:child_process";
import { mkdtemp, rm, stat } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { entryPoint } from "@aftershock/base/installation";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { SHAPES, writeEventFile } from "./event-file";

interface Reading {
  events: number;
  seconds: number;
  megabytes: number;
}

/** Times the reading of generated CSV files. Flag: --rows (default 1000000,10000000). */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const folder = await mkdtemp(join(tmpdir(), "aftershock-import-"));
  const file = join(folder, "events.csv");
  const { path, execArgv } = entryPoint("benchmarks/import/read-once.ts");
  const results: (Reading & { shape: string; fileMegabytes: number })[] = [];
  try {
    for (const shape of Object.keys(SHAPES) as (keyof typeof SHAPES)[]) {
      for (const rows of (flags.rows ?? "1000000,10000000").split(",").map(Number)) {
        log(`${shape}: ${rows} rows…`);
        await writeEventFile(file, shape, rows);
        const reading: Reading = JSON.parse(
          (await promisify(execFile)(process.execPath, [...execArgv, path, file])).stdout,
        );
        if (reading.events !== rows) throw new Error(`${reading.events} events were read from ${rows} rows.`);
        results.push({ shape, fileMegabytes: (await stat(file)).size / 1e6, ...reading });
      }
    }
  } finally {
    await rm(folder, { recursive: true });
  }
  const table = markdownTable(
    ["File", "Rows", "Size (MB)", "Seconds", "Peak memory (MB)"],
    results.map((result) => [
      result.shape,
      result.events.toLocaleString("en-US"),
      result.fileMegabytes.toFixed(0),
      result.seconds.toFixed(1),
      result.megabytes.toFixed(0),
    ]),
  );
  return {
    json: { results },
    markdown: `${table}\n\nMeasured on one core of ${cpus()[0].model.trim()}, Node ${process.versions.node}.`,
  };
}
