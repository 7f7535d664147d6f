import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { productPath } from "@aftershock/base/installation";
import type { BenchmarkContext } from "../benchmark";

/** The whole command with default options, from its start to its exit. */
export interface TimedFit {
  model: string;
  threads: number;
  seconds: number;
  /** On the test split, in nats per event. */
  logLikelihood: number;
}

const run = promisify(execFile);

export async function timeFitCommand(context: BenchmarkContext, model: string, threads: number): Promise<TimedFit> {
  const command = [
    productPath("dist/main.js"),
    "fit",
    context.dataPath("benchmarks", "taxi"),
    "--model",
    model,
    "--json",
  ];
  const env = { ...process.env, AFTERSHOCK_THREADS: String(threads) };
  const started = performance.now();
  const { stdout } = await run(process.execPath, command, { env, maxBuffer: 1 << 26 });
  const seconds = (performance.now() - started) / 1000;
  return { model, threads, seconds, logLikelihood: JSON.parse(stdout).metrics.test.logLikelihood };
}
