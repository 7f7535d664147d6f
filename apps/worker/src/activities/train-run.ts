import type { FitSummary, Metrics } from "@aftershock/inference";
import {
  announceChange,
  asJson,
  type Checkpoint,
  closeWork,
  type Database,
  isWeakTrial,
  notifyOfAction,
  type Run,
  stopWeakTrial,
  storableText,
} from "@aftershock/store";
import type { EpochBatch } from "../process/protocol";
import { attempt } from "./attempt";
import { hostReads } from "./host-reads";
import type { Resources } from "./resources";

/** Fits a run's model in a job process, going on from its checkpoint if it has one. */
export function trainRun(resources: Resources, runId: string): Promise<void> {
  const { store, processes, workerId } = resources;
  return attempt(resources, { kind: "run", id: runId }, "fit", async (lease, signal) => {
    const { run, checkpoint } = await lease.write((db) => begin(db, runId, workerId));
    const begunAt = performance.now();
    const earlierSeconds = checkpoint?.seconds ?? 0;
    let step = checkpoint?.step ?? 0;

    const saveEpochs = async (batch: EpochBatch): Promise<void> => {
      const seconds = earlierSeconds + (performance.now() - begunAt) / 1000;
      const savesProgress = batch.checkpoint !== undefined;
      await lease.write((db) => recordEpochs(db, run, step, batch, seconds), { savesProgress });
      step += batch.reports.length;
    };
    const host = { ...hostReads(store, { ...run, runId: run.initialRunId }), saveEpochs };
    const { model, objective, seed, refit, ends, closingMarks, detectEnds } = run;
    const options = run.options as Record<string, unknown>;
    const scoring = { rareThreshold: run.rareThreshold ?? undefined, waitCut: run.waitCut ?? undefined };
    const request = {
      model,
      objective,
      options,
      seed,
      refit,
      ends,
      closingMarks,
      detectEnds,
      split: run.split ?? undefined,
      ...scoring,
    };
    const task = { request, resume: checkpoint?.bytes, warmStart: run.initialRunId !== null };
    const { summary, modelFile } = await processes.run("fit", task, host, signal);
    const warnings = [...new Set([...run.warnings, ...summary.warnings])];
    const whole = { ...summary, warnings, seconds: earlierSeconds + summary.seconds };
    await lease.write((db) => succeed(db, run, whole, modelFile));
  });
}

/** Epochs after the checkpoint are dropped, since they are about to be trained and recorded again. */
async function begin(db: Database, id: string, workerId: string): Promise<{ run: Run; checkpoint: Checkpoint | null }> {
  const checkpoint = await db.checkpoint.findUnique({ where: { runId: id } });
  await db.epoch.deleteMany({ where: { runId: id, step: { gt: checkpoint?.step ?? 0 } } });
  await db.run.updateMany({ where: { id, startedAt: null }, data: { startedAt: new Date() } });
  const run = await db.run.update({ where: { id }, data: { status: "RUNNING", workerId, attempt: { increment: 1 } } });
  await announce(db, run);
  return { run, checkpoint };
}

async function recordEpochs(db: Database, run: Run, after: number, batch: EpochBatch, seconds: number): Promise<void> {
  const runId = run.id;
  const step = after + batch.reports.length;
  await db.epoch.createMany({
    data: batch.reports.map(({ epoch, stage, loss, validationLogLikelihood }, index) => ({
      runId,
      step: after + index + 1,
      epoch,
      stage,
      loss: finite(loss),
      validationLogLikelihood: finite(validationLogLikelihood),
    })),
  });
  if (batch.checkpoint) {
    const saved = { step, seconds, bytes: new Uint8Array(batch.checkpoint) };
    await db.checkpoint.upsert({
      where: { runId },
      create: { runId, ...saved },
      update: saved,
      select: { step: true },
    });
  }
  const last = batch.reports.at(-1);
  const best = await db.epoch.aggregate({ where: { runId }, _max: { validationLogLikelihood: true } });
  run.warnings = [...new Set([...run.warnings, ...batch.warnings.map(storableText)])];
  const progress = last && { epoch: last.epoch, maxEpochs: last.epochs, stage: last.stage ?? null };
  await db.run.update({ where: { id: runId }, data: { ...progress, ...best._max, seconds, warnings: run.warnings } });
  if (last && last.epoch < last.epochs && (await isWeakTrial(db, run, step))) await stopWeakTrial(db, runId);
  await announce(db, run);
}

async function succeed(db: Database, run: Run, summary: FitSummary, modelFile: Uint8Array): Promise<void> {
  const { id } = run;
  const { validation, test } = rankedMetrics(run, summary);
  await db.modelFile.createMany({ data: { runId: id, bytes: new Uint8Array(modelFile) } });
  await db.run.update({
    where: { id },
    data: {
      status: "SUCCEEDED",
      finishedAt: new Date(),
      stage: null,
      ends: summary.ends !== undefined,
      backend: summary.backend,
      productVersion: summary.productVersion,
      seconds: summary.seconds,
      warnings: summary.warnings.map(storableText),
      metrics: asJson({ validation, test }),
      report: asJson(summary),
      validationLogLikelihood: finite(validation?.logLikelihood),
      testLogLikelihood: finite(test?.logLikelihood),
      scoredEventsKey: (test ?? validation)?.fingerprint,
    },
  });
  const detail = `The model ${summary.model} was fitted in ${summary.seconds.toFixed(1)} seconds.`;
  await notifyOfAction(db, { projectId: run.projectId, action: "run.finished", subject: run, detail });
  await closeWork(db, id);
}

/** Scores that were taken with other settings get a fingerprint of their own, so that a leaderboard ranks them apart. */
function rankedMetrics({ rareThreshold, waitCut }: Run, { metrics }: FitSummary): FitSummary["metrics"] {
  if (rareThreshold === null && waitCut === null) return metrics;
  const settings = `;rare=${rareThreshold ?? ""};cut=${waitCut ?? ""}`;
  const marked = (scores?: Metrics) => scores && { ...scores, fingerprint: scores.fingerprint + settings };
  return { validation: marked(metrics.validation), test: marked(metrics.test) };
}

async function announce(db: Database, { id, sweepId }: Run): Promise<void> {
  await announceChange(db, id);
  if (sweepId) await announceChange(db, sweepId);
}

function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}
