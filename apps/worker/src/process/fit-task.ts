import { fit, loadModel, saveModel } from "@aftershock/inference";
import type { EpochReport } from "@aftershock/process";
import { loadPlugins } from "@aftershock/questions/plugins/load";
import { type EpochBatch, type FitTask, HandOver, type Host, type Tasks } from "./protocol";

/** Fast epochs are saved in batches, and not every one with a checkpoint. */
const SAVE_EVERY_MS = 250;
const CHECKPOINT_EVERY_MS = 1000;

export async function runFit(task: FitTask, host: Host, isHandingOver: () => boolean): Promise<Tasks["fit"]["result"]> {
  await loadPlugins();
  let batch: EpochBatch = { reports: [], warnings: [] };
  let savedAt = -Infinity;
  let checkpointedAt = -Infinity;
  const save = async (checkpoint?: Uint8Array): Promise<void> => {
    const full = { ...batch, checkpoint };
    batch = { reports: [], warnings: [] };
    await host.saveEpochs(full);
    savedAt = performance.now();
    if (checkpoint) checkpointedAt = savedAt;
  };
  const onEpoch = async (report: EpochReport, checkpoint?: () => Uint8Array): Promise<void> => {
    batch.reports.push(report);
    const now = performance.now();
    const stops = isHandingOver();
    if (checkpoint && (stops || now - checkpointedAt > CHECKPOINT_EVERY_MS)) await save(checkpoint());
    else if (now - savedAt > SAVE_EVERY_MS) await save();
    if (stops && checkpoint) throw new HandOver();
  };

  const warmStart = task.warmStart ? await loadModel(await host.modelFile()) : undefined;
  try {
    const onWarning = (message: string): void => void batch.warnings.push(message);
    const hooks = { resume: task.resume, warmStart, onEpoch, onWarning };
    const { model, summary } = await fit(await host.splits(), task.request, hooks);
    const modelFile = saveModel(model);
    model.process.dispose();
    return { summary, modelFile };
  } finally {
    warmStart?.process.dispose();
    await save();
  }
}
