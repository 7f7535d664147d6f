import type { EventLog } from "@aftershock/events";
import { type FittedModel, loadModel } from "@aftershock/inference";
import { findJobKind, type JobContext } from "@aftershock/questions";
import type { Host, JobStepResult, JobStepTask } from "./protocol";

const REPORT_EVERY_MS = 500;

let lastEvents: { key: string; log: Promise<EventLog> } | undefined;

export async function runJobStep(task: JobStepTask, host: Host): Promise<JobStepResult> {
  const { step, input, seed, eventsKey } = task;
  const kind = findJobKind(task.kind);
  const warnings: string[] = [];
  let model: Promise<FittedModel> | undefined;
  let reportedAt = performance.now();
  const context: JobContext<Record<string, unknown>> = {
    input,
    seed,
    events: () => {
      if (lastEvents?.key !== eventsKey) lastEvents = { key: eventsKey, log: host.events() };
      return lastEvents.log;
    },
    splits: host.splits,
    model: () => {
      model ??= host.modelFile().then(loadModel);
      return model;
    },
    fitSummary: host.fitSummary,
    onProgress: (done, total, stage) => {
      if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = performance.now();
      void host.saveProgress(Math.min(1, done / total) || 0, stage);
    },
    warn: (message) => void warnings.push(message),
  };

  try {
    if (step.name === "part") return { warnings, output: await kind.runPart(step.part, context) };
    if (step.name === "merge") return { warnings, outcome: await kind.merge(step.outputs, context) };
    const parts = await kind.plan(context);
    if (parts.length !== 1) return { warnings, output: parts };
    return { warnings, outcome: await kind.merge([await kind.runPart(parts[0], context)], context) };
  } finally {
    (await model)?.process.dispose();
  }
}
