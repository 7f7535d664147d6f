import { isDeepStrictEqual } from "node:util";
import { InputError } from "@aftershock/base";
import { compareScores, type Evaluation, type FitSummary } from "@aftershock/inference";
import { evaluateQuestion } from "@aftershock/questions/evaluate/schema";
import {
  addModelVersion,
  asJson,
  countNewEvents,
  createRun,
  type Database,
  type DatasetVersion,
  type Holdout,
  loadDataset,
  lockNamedModel,
  promoteVersion,
  type Retrain,
  type Run,
  recordActivity,
  type Schedule,
  type Store,
  tasksOf,
  type Work,
} from "@aftershock/store";
import { endFiring, inFiring, type OpenFiring } from "./firing-stage";

/** Records the firing's dataset version and tasks, and creates the candidate's run if there are enough new events. */
export function trainCandidate(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, firing) => {
    if (firing.status === "RUNNING") return firing.runId ? [{ kind: "run", id: firing.runId }] : [];
    const { schedule } = firing;
    const tasks = { ...tasksOf(schedule), namedModelId: schedule.namedModelId };
    const version = await newestVersion(db, schedule);
    const begun = { status: "RUNNING", datasetVersionId: version.id, tasks: asJson(tasks) } as const;
    await db.firing.update({ where: { id: firingId }, data: begun });

    const previous = await db.firing.findFirst({
      where: { scheduleId: schedule.id, status: "SUCCEEDED", outcome: { not: "SKIPPED" } },
      orderBy: { createdAt: "desc" },
    });
    if (previous?.datasetVersionId === version.id && isDeepStrictEqual(previous.tasks, tasks)) {
      if (await hasStaleJobs(db, previous.id, schedule)) return [];
      return endFiring(db, firing, {
        outcome: "SKIPPED",
        message: `Nothing has changed since version ${version.number}.`,
      });
    }
    if (!tasks.retrain) return [];
    if (!schedule.namedModelId) throw new InputError("The schedule has no named model to retrain. Give it one.");

    const currentRun = await db.run.findFirst({
      where: { modelVersions: { some: { currentOf: { id: schedule.namedModelId } } } },
    });
    const shortfall = currentRun && (await tooFewNewEvents(store, version, currentRun, tasks.retrain));
    if (shortfall) {
      await db.firing.update({ where: { id: firingId }, data: { message: shortfall } });
      return [];
    }
    const run = await acceptCandidate(db, schedule, version, tasks.retrain, currentRun);
    await db.firing.update({ where: { id: firingId }, data: { runId: run.id, rivalRunId: currentRun?.id } });
    return [{ kind: "run", id: run.id }];
  });
}

/** Accepts the job that scores the current model on the candidate's test events. */
export function scoreCurrentModel(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, { runId, rivalRunId }) => {
    const run = runId ? await db.run.findUnique({ where: { id: runId } }) : null;
    if (run?.status !== "SUCCEEDED" || !rivalRunId) return [];
    const identity = { firingId, kind: evaluateQuestion.name };
    const { projectId, datasetVersionId, seed } = run;
    const data = { projectId, datasetVersionId, seed, holdout: asJson(run.holdout), runId: rivalRunId };
    const job =
      (await db.job.findFirst({ where: identity })) ??
      (await db.job.create({ data: { ...identity, ...data, input: { part: "test" } } }));
    return [{ kind: "job", id: job.id }];
  });
}

/** Makes the candidate a version of the named model, and the current one if it is better. */
export async function judgeCandidate(store: Store, firingId: string): Promise<void> {
  await inFiring(store, firingId, async (db, firing) => {
    const { namedModelId, projectId } = firing.schedule;
    const run = firing.runId ? await db.run.findUnique({ where: { id: firing.runId } }) : null;
    if (run?.status !== "SUCCEEDED" || firing.outcome || !namedModelId) return [];
    const model = await lockNamedModel(db, namedModelId);
    const { promote, reason, ...scores } =
      (model.current?.runId ?? null) === firing.rivalRunId
        ? await verdict(db, firing, run.report as unknown as FitSummary, model.current?.number)
        : { promote: false, reason: "Someone changed the current version while it trained." };
    const { number } = await addModelVersion(db, namedModelId, run.id, reason);
    const message = `Version ${number} was ${promote ? "promoted" : "not promoted"}. ${reason}`;
    if (promote) {
      await promoteVersion(db, namedModelId, number);
      await recordActivity(db, { projectId, action: "namedModel.promoted", subject: model, detail: message });
    }
    await db.firing.update({
      where: { id: firingId },
      data: { ...scores, message, outcome: promote ? "PROMOTED" : "KEPT" },
    });
    return [];
  });
}

interface Verdict {
  promote: boolean;
  reason: string;
  candidateScore?: number;
  currentScore?: number;
  scoredEvents?: number;
}

async function verdict(
  db: Database,
  firing: OpenFiring,
  candidate: FitSummary,
  currentVersion?: number,
): Promise<Verdict> {
  const { test: metrics } = candidate.metrics;
  const known = { candidateScore: metrics?.logLikelihood, scoredEvents: metrics?.events };
  if (!firing.rivalRunId) return { ...known, promote: true, reason: "There was no current model." };
  if (!metrics || !candidate.scores.test) return { promote: false, reason: "No new event was left to score it on." };

  const job = await db.job.findFirst({
    where: { firingId: firing.id, kind: evaluateQuestion.name },
    include: { run: true },
  });
  if (job?.status !== "SUCCEEDED") {
    const { marks = candidate.marks } = (job?.run?.report ?? {}) as Partial<FitSummary>;
    const hasNewMark = job?.status === "FAILED" && candidate.marks.some((mark) => !marks.includes(mark));
    if (hasNewMark)
      return { ...known, promote: true, reason: `Version ${currentVersion} does not know a mark that now occurs.` };
    throw new InputError(
      `The current model could not be scored, and stays. ${job?.error ?? "Its scoring was cancelled."}`,
    );
  }
  const { difference, events, better } = compareScores(
    candidate.scores.test,
    (job.result as unknown as Evaluation).scores,
  );
  const side = difference > 0 ? "better" : "worse";
  const doubt = better === "neither" ? ", which could be chance" : "";
  return {
    ...known,
    currentScore: metrics.logLikelihood - difference,
    promote: difference > (firing.tasks.retrain?.minimumGain ?? 0),
    reason: `It is ${Math.abs(difference).toFixed(4)} nats per event ${side} than version ${currentVersion} on ${events} recent events${doubt}.`,
  };
}

/** A dataset that another team has stopped sharing is no longer the schedule's to read. */
async function newestVersion(db: Database, { datasetId, projectId }: Schedule): Promise<DatasetVersion> {
  const team = { projects: { some: { id: projectId } } };
  const dataset = { trashedAt: null, OR: [{ project: { team } }, { shares: { some: { team } } }] };
  const version = await db.datasetVersion.findFirst({ where: { datasetId, dataset }, orderBy: { number: "desc" } });
  if (!version) throw new InputError("The schedule's dataset is in the trash, or is no longer shared with this team.");
  return version;
}

/** Whether the schedule's latest jobs used a model that is no longer current, as after a rollback or a promotion. */
async function hasStaleJobs(db: Database, firingId: string, { id }: Schedule): Promise<boolean> {
  const run = { modelVersions: { none: { currentOf: { schedules: { some: { id } } } } } };
  return (await db.job.count({ where: { firingId, kind: { not: evaluateQuestion.name }, run: { is: run } } })) > 0;
}

async function tooFewNewEvents(
  store: Store,
  version: DatasetVersion,
  currentRun: Run,
  retrain: Retrain,
): Promise<string | null> {
  const log = (await loadDataset(store, version.id)).log;
  const count = countNewEvents(log, (await loadDataset(store, currentRun.datasetVersionId)).log);
  if (count >= retrain.minimumNewEvents) return null;
  return `Retraining waits for ${retrain.minimumNewEvents} events that the current model has not seen; there are ${count}.`;
}

function acceptCandidate(
  db: Database,
  schedule: Schedule,
  version: DatasetVersion,
  { model, objective, options, seed, device, warmStart, refit, holdoutShare }: Retrain,
  currentRun: Run | null,
): Promise<Run> {
  const holdout: Holdout | undefined = currentRun
    ? { sinceVersionId: currentRun.datasetVersionId, share: holdoutShare }
    : undefined;
  return createRun(db, {
    projectId: schedule.projectId,
    datasetId: schedule.datasetId,
    datasetVersionId: version.id,
    name: `${schedule.name.slice(0, 150)}, data v${version.number}`,
    model,
    objective,
    options,
    seed,
    device,
    holdout,
    refit,
    // Likelihoods with and without ends cannot be compared, so a candidate takes after the current model.
    ends: currentRun?.ends,
    closingMarks: currentRun?.closingMarks,
    initialRunId: warmStart ? currentRun?.id : null,
  });
}
