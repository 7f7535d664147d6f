import type { EventData } from "@aftershock/events";
import { type FittedModel, loadModel } from "@aftershock/inference";
import { findQuestion, type QuestionContext, storedAnswer, warningsOf } from "@aftershock/questions";
import { loadPlugins } from "@aftershock/questions/plugins/load";
import type { Host, JobStepResult, JobStepTask } from "./protocol";

const REPORT_EVERY_MS = 500;

let lastEvents: { key: string; data: Promise<EventData> } | undefined;

export async function runJobStep(task: JobStepTask, host: Host): Promise<JobStepResult> {
  await loadPlugins();
  const { step, input, seed, models, eventsKey } = task;
  const kind = findQuestion(task.kind);
  const warnings: string[] = [];
  let model: Promise<FittedModel> | undefined;
  let reportedAt = performance.now();
  const data = (): Promise<EventData> => {
    if (lastEvents?.key !== eventsKey) lastEvents = { key: eventsKey, data: host.data() };
    return lastEvents.data;
  };
  const context: QuestionContext<Record<string, unknown>> = {
    input,
    seed,
    models,
    events: async () => (await data()).log,
    data,
    ownSplits: host.ownSplits,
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
  const merge = async (outputs: unknown[]): Promise<JobStepResult> => {
    const answer = await kind.merge(outputs, context);
    const outcome = storedAnswer(kind, answer);
    return { warnings: [...warnings, ...warningsOf(answer.result)], outcome };
  };

  try {
    if (step.name === "part") return { warnings, output: await kind.runPart(step.part, context) };
    if (step.name === "merge") return await merge(step.outputs);
    const parts = await kind.plan(context);
    if (parts.length !== 1) return { warnings, output: parts };
    return await merge([await kind.runPart(parts[0], context)]);
  } finally {
    (await model)?.process.dispose();
  }
}
