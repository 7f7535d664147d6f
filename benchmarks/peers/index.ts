import { availableParallelism, cpus } from "node:os";
import { InputError } from "@aftershock/base";
import { supportedInstructionSets } from "@aftershock/tensor";
import type { BenchmarkContext, BenchmarkResult } from "../benchmark";
import { compareWithEasyTpp, epochSeconds, type Pairing, pairings, runOwnSide } from "./easytpp";
import { type TimedFit, timeFitCommand } from "./fit-command";
import { type Comparison, Harness } from "./harness";
import { type Findings, report, summarise } from "./report";
import { compareWithTick } from "./tick";

const THREADS = [1, 2];
/** EasyTPP's default. */
const INTEGRATION_POINTS = 20;
const FITTED_MODELS = ["marked-lnm", "hhp"];
const INSTRUCTION_SETS = supportedInstructionSets().map(({ name }) => name);

/**
 * Flags: `--environment DIR` keeps the peers' installation; `--only` lists some of the models, `tick`, `avx2` and
 * `fit`; `--points N` sets the integration points.
 */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const points = Number(context.flags.points ?? INTEGRATION_POINTS);
  if (!Number.isInteger(points) || points < 2) throw new InputError("--points must be a whole number, 2 or more.");
  const all = pairings(points);
  const parts = [...all.map(({ model }) => model), "tick", "avx2", "fit"];
  const wanted = context.flags.only?.split(",") ?? parts;
  const unknown = wanted.find((part) => !parts.includes(part));
  if (unknown !== undefined) throw new InputError(`--only has "${unknown}". List some of ${parts.join(",")}.`);
  const models = all.filter(({ model }) => wanted.includes(model));
  if (models.length > 0 || wanted.includes("fit")) context.dataPath("benchmarks", "taxi");

  const harness = new Harness(context);
  try {
    const findings: Findings = {
      machine: `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${INSTRUCTION_SETS[0]}, Node ${process.versions.node}`,
      comparisons: await compareAll(harness, models, wanted.includes("tick")),
      avx2: wanted.includes("avx2") ? await timeAvx2(harness, models.length > 0 ? models : all) : [],
      fits: wanted.includes("fit") ? await timeFits(context) : [],
    };
    return { json: { ...findings, summary: summarise(findings.comparisons) }, markdown: report(findings) };
  } finally {
    harness.dispose();
  }
}

async function compareAll(harness: Harness, models: Pairing[], withTick: boolean): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  const note = (found: Comparison[]): void => {
    comparisons.push(...found);
    for (const { name, threads, ratio } of found)
      harness.context.log(`${name}, ${threads} thread(s): ${ratio.toFixed(1)}×`);
  };
  for (const threads of THREADS) note(await compareWithEasyTpp(harness, models, threads));
  for (const threads of withTick ? THREADS : []) note(await compareWithTick(harness, threads));
  return comparisons;
}

/** An epoch on one thread. */
async function timeAvx2(harness: Harness, models: Pairing[]): Promise<Findings["avx2"]> {
  const epochs: Findings["avx2"] = [];
  for (const pairing of INSTRUCTION_SETS.includes("avx2") ? models : []) {
    harness.context.log(`${pairing.model} on the AVX2 build`);
    const answer = await runOwnSide(harness, pairing, 1, { AFTERSHOCK_INSTRUCTION_SET: "avx2" });
    epochs.push({ name: `${pairing.model} epoch`, seconds: epochSeconds(answer) });
  }
  return epochs;
}

async function timeFits(context: BenchmarkContext): Promise<TimedFit[]> {
  const fits: TimedFit[] = [];
  for (const model of FITTED_MODELS) {
    context.log(`aftershock fit --model ${model}`);
    fits.push(await timeFitCommand(context, model, Math.max(...THREADS)));
  }
  return fits;
}
