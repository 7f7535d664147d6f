import { InputError } from "@aftershock/base";
import { findQuestion } from "@aftershock/questions";
import { evaluateQuestion } from "@aftershock/questions/evaluate/schema";
import { asJson, type Database, type Job, recordActivity, type Store, type Work } from "@aftershock/store";
import { endFiring, failFiring, inFiring, type OpenFiring } from "./firing-stage";

/** Accepts the schedule's jobs, on the firing's dataset version and with the model that is now current. */
export function refreshJobs(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, { schedule, tasks, datasetVersionId }) => {
    const works: Work[] = [];
    const current = await db.modelVersion.findFirst({
      where: { currentOf: { schedules: { some: { id: schedule.id } } } },
    });
    for (const { kind, input } of tasks.refresh) {
      const { least, most } = findQuestion(kind).models;
      const usesModel = least > 0 || (most > 0 && schedule.namedModelId !== null);
      const runId = usesModel ? current?.runId : null;
      if (runId === undefined) throw new InputError(`The ${kind} needs a named model that has a current version.`);
      const data = {
        firingId,
        kind,
        input: asJson(input),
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
    for (const job of jobs) await reportNews(db, firing, job);

    const works = run ? [run, ...jobs] : jobs;
    const failed = works.find(({ status }) => status === "FAILED");
    if (failed)
      return failFiring(db, firing, `${"kind" in failed ? `The ${failed.kind}` : "Training"} failed. ${failed.error}`);
    if (works.some(({ status }) => status === "CANCELLED")) return endFiring(db, firing, { status: "CANCELLED" });
    return endFiring(db, firing, { outcome: firing.outcome ?? (jobs.length > 0 ? "REFRESHED" : "SKIPPED") });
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
