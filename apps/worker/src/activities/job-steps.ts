import { deserialize, serialize } from "node:v8";
import type { Answer } from "@aftershock/questions";
import { QUESTIONS } from "@aftershock/questions/catalogue";
import {
  announceChange,
  asJson,
  closeWork,
  type Database,
  isFinished,
  type Job,
  type Run,
  storableText,
} from "@aftershock/store";
import type { JobStepResult, JobStepTask } from "../process/protocol";
import { attempt, isFinalFailure } from "./attempt";
import { awaitWork } from "./await-work";
import { hostReads } from "./host-reads";
import type { Resources } from "./resources";

const PLAN = "plan";
const MERGE = "merge";

export async function nextJobSteps(resources: Resources, jobId: string, most: number): Promise<string[]> {
  const { db } = resources.store;
  const job = await db.job.findUnique({ where: { id: jobId }, select: { status: true, runId: true } });
  if (!job || isFinished(job.status)) return [];
  if (job.runId) await awaitWork(resources, { kind: "run", id: job.runId });
  if (!(await isDone(db, jobId, PLAN))) return [PLAN];
  const parts = await db.jobStep.findMany({ where: { jobId, output: null }, select: { name: true } });
  const numbers = parts.map(({ name }) => Number(name)).sort((a, b) => a - b);
  return numbers.length > 0 ? numbers.slice(0, most).map(String) : [MERGE];
}

export function runJobStep(resources: Resources, jobId: string, name: string): Promise<void> {
  const { store, processes } = resources;
  return attempt(resources, { kind: "job", id: jobId }, name, async (lease, signal) => {
    if (await isDone(store.db, jobId, name)) return;
    const job = await lease.write((db) => begin(db, jobId));
    const saveProgress = (fraction: number, stage?: string): Promise<void> =>
      lease.write((db) => recordProgress(db, jobId, name, fraction, stage));
    const task: JobStepTask = {
      kind: job.kind,
      input: job.input as Record<string, unknown>,
      seed: job.seed,
      models: job.runId ? 1 : 0,
      eventsKey: job.datasetVersionId ?? "",
      step: await stepOf(store.db, jobId, name),
    };
    // A job on the dataset version of its run uses that run's split.
    const run = job.run?.datasetVersionId === job.datasetVersionId ? job.run : null;
    const reads = hostReads(store, { ...job, split: run?.split ?? null, holdout: job.holdout ?? run?.holdout ?? null });
    const result = await processes.run("jobStep", task, { ...reads, saveProgress }, signal).catch((error) => {
      const goesOn = QUESTIONS.some(({ name: kind, outlivesFailedParts }) => kind === job.kind && outlivesFailedParts);
      if (!goesOn || task.step.name !== "part" || !isFinalFailure(error, lease.tries)) throw error;
      return { warnings: [], output: { error: error.message } };
    });
    await lease.write((db) => recordResult(db, jobId, name, result));
  });
}

async function isDone(db: Database, jobId: string, name: string): Promise<boolean> {
  return (await db.jobStep.count({ where: { jobId, name, output: { not: null } } })) === 1;
}

async function begin(db: Database, id: string): Promise<Job & { run: Omit<Run, "report"> | null }> {
  const data = { status: "RUNNING", startedAt: new Date() } as const;
  if ((await db.job.updateMany({ where: { id, status: "QUEUED" }, data })).count === 1) await announceChange(db, id);
  return db.job.findUniqueOrThrow({ where: { id }, include: { run: { omit: { report: true } } } });
}

async function stepOf(db: Database, jobId: string, name: string): Promise<JobStepTask["step"]> {
  if (name === PLAN) return { name };
  const steps = await db.jobStep.findMany({ where: { jobId, name: name === MERGE ? undefined : PLAN } });
  const outputs = new Map(steps.map((step) => [step.name, step.output && deserialize(step.output)]));
  const parts: unknown[] = outputs.get(PLAN);
  if (name !== MERGE) return { name: "part", part: parts[Number(name)] };
  return { name, outputs: parts.map((_, index) => outputs.get(String(index))) };
}

/** A job's progress is the mean of its parts', or that of the planning step while it has none. */
async function recordProgress(db: Database, id: string, name: string, fraction: number, stage?: string): Promise<void> {
  await db.jobStep.updateMany({ where: { jobId: id, name }, data: { progress: fraction } });
  const { _avg } = await db.jobStep.aggregate({ where: { jobId: id, name: { not: PLAN } }, _avg: { progress: true } });
  await db.job.update({ where: { id }, data: { progress: _avg.progress ?? fraction, stage } });
  await announceChange(db, id);
}

async function recordResult(db: Database, jobId: string, name: string, result: JobStepResult): Promise<void> {
  const { warnings: earlier } = await db.job.findUniqueOrThrow({ where: { id: jobId } });
  const warnings = [...new Set([...earlier, ...result.warnings.map(storableText)])];
  await db.job.update({ where: { id: jobId }, data: { warnings } });
  if ("outcome" in result) return succeed(db, jobId, result.outcome);

  const output = new Uint8Array(serialize(result.output));
  if (name === PLAN) {
    const parts = (result.output as unknown[]).map((_, index) => ({ jobId, name: String(index) }));
    await db.jobStep.createMany({ data: [{ jobId, name, output }, ...parts] });
  } else {
    await db.jobStep.updateMany({ where: { jobId, name }, data: { output } });
  }
  await recordProgress(db, jobId, name, 1);
}

async function succeed(db: Database, id: string, { result, files = [] }: Answer<unknown>): Promise<void> {
  for (const { bytes, ...file } of files) {
    await db.jobFile.createMany({ data: { ...file, jobId: id, size: bytes.length, bytes: new Uint8Array(bytes) } });
  }
  const data = {
    status: "SUCCEEDED",
    progress: 1,
    stage: null,
    result: asJson(result),
    finishedAt: new Date(),
  } as const;
  await db.job.updateMany({ where: { id }, data });
  await closeWork(db, id);
}
