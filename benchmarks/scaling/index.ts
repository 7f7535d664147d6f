import { findModel } from "@aftershock/process";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { Harness } from "../peers/harness";
import type { TrialAnswer, TrialRequest } from "./trial";

const MODELS = ["rmtpp", "marked-lnm", "hhp", "nhp", "thp", "sahp", "attnhp", "s2p2"];
const LENGTHS = [100_000, 1_000_000];
const LONG_RUN = { events: 1000, options: { epochs: 1000, patience: 1000, minSteps: 2 } };
const CHECKED_EPOCHS = [250, 500, 1000];

/** How the time and memory of a fit grow with the stream's length and with the epochs. `--models` lists others. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const harness = new Harness(context);
  const trial = (request: TrialRequest, threads: number): Promise<TrialAnswer> =>
    harness.node("benchmarks/scaling/trial.ts", request, threads);
  const models = [];
  try {
    for (const { name: model } of (context.flags.models?.split(",") ?? MODELS).map((name) => findModel(name))) {
      const streams = [];
      for (const events of LENGTHS) {
        const { cpuSeconds, peakMegabytes } = await trial({ model, events, options: { epochs: 1 } }, 1);
        streams.push({ events, cpuSeconds, peakMegabytes });
      }
      const { megabytes } = await trial({ model, ...LONG_RUN }, 2);
      const epochs = CHECKED_EPOCHS.map((epoch) => ({ epoch, megabytes: megabytes[epoch - 1] }));
      const ratio = streams[1].cpuSeconds / streams[0].cpuSeconds;
      context.log(`${model}: ten times the events cost ${ratio.toFixed(1)} times the time`);
      models.push({ model, streams, ratio, epochs });
    }
  } finally {
    harness.dispose();
  }
  const rows = models.map(({ model, streams, ratio, epochs }) => [
    model,
    streams.map(({ cpuSeconds }) => cpuSeconds.toFixed(1)).join(" / "),
    `${ratio.toFixed(1)}×`,
    streams.map(({ peakMegabytes }) => peakMegabytes.toFixed(0)).join(" / "),
    epochs.map(({ megabytes }) => megabytes.toFixed(0)).join(" / "),
  ]);
  const header = [
    "Model",
    "CPU seconds, 10⁵ / 10⁶ events",
    "Ratio",
    "Peak MB",
    `MB at epoch ${CHECKED_EPOCHS.join(" / ")}`,
  ];
  return { json: { models }, markdown: markdownTable(header, rows) };
}
