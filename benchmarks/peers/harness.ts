import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError } from "@aftershock/base";
import { entryPoint, productPath } from "@aftershock/base/installation";
import type { BenchmarkContext } from "../benchmark";

/** One task done by both sides. `ratio` is peerSeconds / seconds, so above 1 Aftershock is the faster. */
export interface Comparison {
  name: string;
  peer: string;
  threads: number;
  seconds: number;
  peerSeconds: number;
  ratio: number;
  peakMegabytes: number;
  peerPeakMegabytes: number;
  /** In nats per event. */
  logLikelihood?: number;
  peerLogLikelihood?: number;
  /** How many test sequences were predicted. */
  sequences?: number;
  /** Of the predicted wait, in the data's units. */
  rmse?: number;
  peerRmse?: number;
  /** How many numbers each side trains. */
  weights?: number;
  peerWeights?: number;
}

/** These pin OpenBLAS to slower kernels than it would pick for itself. */
const HANDICAPS = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"];
/** Without these, glibc hands large tensors back to the system after every step, and the peer pays to fault them in. */
const PEER_ALLOCATOR = { MALLOC_MMAP_THRESHOLD_: "4000000000", MALLOC_TRIM_THRESHOLD_: "4000000000" };
const THREAD_SETTINGS = ["AFTERSHOCK_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"];
const run = promisify(execFile);

/**
 * Runs each side in a fresh process, so that its peak memory is its own. A side is a script that takes a request as
 * JSON in its one argument, and prints its answer as JSON on its last line.
 */
export class Harness {
  /** For the sides' files. It is removed at the end. */
  readonly folder = mkdtempSync(join(tmpdir(), "aftershock-peers-"));
  private interpreter?: Promise<string>;

  /** `packages` picks some of requirements.txt, by default all. */
  constructor(
    readonly context: BenchmarkContext,
    private readonly packages?: string[],
  ) {}

  /** `script` is a path from the product's root. */
  node<Answer>(script: string, request: object, threads: number, settings: NodeJS.ProcessEnv = {}): Promise<Answer> {
    const { path, execArgv } = entryPoint(script);
    return ask(process.execPath, [...execArgv, path], request, threads, settings);
  }

  async python<Answer>(script: string, request: object, threads: number): Promise<Answer> {
    this.interpreter ??= this.install();
    return ask(await this.interpreter, ["-B", productPath(script)], request, threads, PEER_ALLOCATOR);
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** With `--environment DIR` the peers are installed there, once, and kept. */
  private async install(): Promise<string> {
    const kept = this.context.flags.environment;
    const environment = kept ? resolve(process.env.INIT_CWD ?? ".", kept) : join(this.folder, "environment");
    const python = join(environment, "bin", "python");
    const requirements = readFileSync(productPath("benchmarks/peers/requirements.txt"), "utf8").trim().split("\n");
    this.context.log(`Installing the peers from PyPI into ${environment}, unless they are there`);
    try {
      if (!existsSync(python)) await run("python3", ["-m", "venv", environment]);
      await run(python, [
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        ...requirements.filter((line) => this.packages?.includes(line.split("==")[0]) ?? true),
      ]);
    } catch (error) {
      throw new InputError(`The peers need python3 with venv, and access to PyPI. ${(error as Error).message}`);
    }
    return python;
  }
}

async function ask<Answer>(
  command: string,
  args: string[],
  request: object,
  threads: number,
  settings: NodeJS.ProcessEnv,
): Promise<Answer> {
  const env = { ...process.env, ...settings };
  for (const name of HANDICAPS) delete env[name];
  for (const name of THREAD_SETTINGS) env[name] = String(threads);
  const { stdout } = await run(command, [...args, JSON.stringify(request)], { env, maxBuffer: 1 << 26 });
  return JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "");
}
