import { isDeepStrictEqual } from "node:util";
import { InputError } from "@aftershock/base";
import { findQuestion } from "@aftershock/questions";
import { evaluateQuestion } from "@aftershock/questions/evaluate/schema";
import {
  asJson,
  type Database,
  type Firing,
  type Job,
  recordActivity,
  type Schedule,
  type Store,
  type Work,
} from "@aftershock/store";
import { inputOf, keepForecast, originOf } from "./firing-forecast";
import { endFiring, failFiring, inFiring, type OpenFiring } from "./firing-stage";

const SILENT =
  "No event had come for unusually long when this forecast was made. If the feed had stopped, that quiet was not real, and the forecast may be too low.";

/** Accepts the schedule's jobs, on the firing's dataset version and with the model that is now current. */
export function refreshJobs(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, firing) => {
    const { schedule, tasks, datasetVersionId } = firing;
    const version = await db.datasetVersion.findUniqueOrThrow({ where: { id: datasetVersionId ?? "" } });
    // With nothing new, only a forecast from the time of the firing has another answer.
    const isRepeat = (await repeatsLast(db, firing)) && !(await hasStaleJobs(db, schedule));
    const works: Work[] = [];
    const current = await db.modelVersion.findFirst({
      where: { currentOf: { schedules: { some: { id: schedule.id } } } },
    });
    for (const task of tasks.refresh) {
      if (isRepeat && originOf(task, firing, version) === undefined) continue;
      const { kind } = task;
      const { least, most } = findQuestion(kind).models;
      const usesModel = least > 0 || (most > 0 && schedule.namedModelId !== null);
      const runId = usesModel ? current?.runId : null;
      if (runId === undefined) throw new InputError(`The ${kind} needs a named model that has a current version.`);
      const data = {
        firingId,
        kind,
        input: asJson(inputOf(task, firing, version)),
        warnings: firing.silentSince && originOf(task, firing, version) !== undefined ? [SILENT] : [],
        seed: 0,
        projectId: schedule.projectId,
        datasetVersionId,
        runId,
      };
      const job = (await db.job.findFirst({ where: { firingId, kind } })) ?? (await db.job.create({ data }));
      works.push({ kind: "job", id: job.id });
    }
    return works;
  });
}

export async function closeFiring(store: Store, firingId: string): Promise<void> {
  await inFiring(store, firingId, async (db, firing) => {
    const run = firing.runId ? await db.run.findUnique({ where: { id: firing.runId } }) : null;
    const jobs = await db.job.findMany({ where: { firingId, kind: { not: evaluateQuestion.name } } });
    for (const job of jobs) {
      await reportNews(db, firing, job);
      await keepForecast(store, db, firing, job);
    }

    const works = run ? [run, ...jobs] : jobs;
    const failed = works.find(({ status }) => status === "FAILED");
    if (failed)
      return failFiring(db, firing, `${"kind" in failed ? `The ${failed.kind}` : "Training"} failed. ${failed.error}`);
    if (works.some(({ status }) => status === "CANCELLED")) return endFiring(db, firing, { status: "CANCELLED" });
    return endFiring(db, firing, { outcome: firing.outcome ?? (jobs.length > 0 ? "REFRESHED" : "SKIPPED") });
  });
}

/** Whether the firing has the dataset version and the tasks of the last one that did anything. */
export async function repeatsLast(db: Database, { scheduleId, datasetVersionId, tasks }: OpenFiring): Promise<boolean> {
  const last = await lastFruitful(db, scheduleId);
  return last?.datasetVersionId === datasetVersionId && isDeepStrictEqual(last.tasks, tasks);
}

/** Whether the schedule's latest jobs used a model that is no longer current, as after a rollback or a promotion. */
export async function hasStaleJobs(db: Database, { id }: Schedule): Promise<boolean> {
  const firingId = (await lastFruitful(db, id))?.id ?? "";
  const run = { modelVersions: { none: { currentOf: { schedules: { some: { id } } } } } };
  return (await db.job.count({ where: { firingId, kind: { not: evaluateQuestion.name }, run: { is: run } } })) > 0;
}

function lastFruitful(db: Database, scheduleId: string): Promise<Firing | null> {
  return db.firing.findFirst({
    where: { scheduleId, status: "SUCCEEDED", outcome: { not: "SKIPPED" } },
    orderBy: { id: "desc" },
  });
}

async function reportNews(db: Database, { schedule }: OpenFiring, job: Job): Promise<void> {
  const { news } = findQuestion(job.kind);
  if (!news || job.status !== "SUCCEEDED") return;
  const previous = await db.job.findFirst({
    where: { kind: job.kind, status: "SUCCEEDED", firing: { scheduleId: schedule.id }, id: { not: job.id } },
    orderBy: { createdAt: "desc" },
  });
  const detail = news(job.result, previous?.result ?? undefined);
  if (!detail) return;
  await recordActivity(db, {
    projectId: schedule.projectId,
    action: "schedule.foundChange",
    subject: schedule,
    detail,
  });
}
