import { InputError } from "@aftershock/base";
import { formatDuration } from "@aftershock/events";
import {
  asJson,
  countNewEvents,
  createRun,
  type Database,
  type DatasetVersion,
  type Holdout,
  loadDataset,
  notify,
  OF_ANOTHER_DATASET,
  type Retrain,
  type Run,
  type Schedule,
  type Store,
  splitNewEvents,
  tasksOf,
  type Work,
} from "@aftershock/store";
import { HORIZONS_NEEDED, heldOutTime } from "./firing-contest";
import { originOf } from "./firing-forecast";
import { hasStaleJobs, repeatsLast } from "./firing-refresh";
import { findSilence, reportSilence } from "./firing-silence";
import { endFiring, inFiring } from "./firing-stage";

/** Records the firing's dataset version and tasks, and creates the candidate's run if there are enough new events. */
export function trainCandidate(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, firing) => {
    if (firing.status === "RUNNING") return firing.runId ? [{ kind: "run", id: firing.runId }] : [];
    const { schedule } = firing;
    const tasks = { ...tasksOf(schedule), namedModelId: schedule.namedModelId };
    const version = await newestVersion(db, schedule);
    const begun = { status: "RUNNING", datasetVersionId: version.id, tasks: asJson(tasks) } as const;
    await db.firing.update({ where: { id: firingId }, data: begun });

    const silence = await findSilence(store, db, firing, version);
    if (silence) await reportSilence(db, firing, silence);
    const say = async (text?: string): Promise<Work[]> => {
      const message = [text, silence?.message].filter(Boolean).join(" ") || null;
      await db.firing.update({ where: { id: firingId }, data: { message } });
      return [];
    };

    if (await repeatsLast(db, { ...firing, tasks, datasetVersionId: version.id })) {
      const looksAhead = tasks.refresh.some((task) => originOf(task, firing, version) !== undefined);
      if (looksAhead || (await hasStaleJobs(db, schedule))) return say();
      await say(`Nothing has changed since version ${version.number}.`);
      return endFiring(db, firing, { outcome: "SKIPPED" });
    }
    if (!tasks.retrain) return say();
    if (!schedule.namedModelId) throw new InputError("The schedule has no named model to retrain. Give it one.");

    const currentRun = await db.run.findFirst({
      where: { modelVersions: { some: { currentOf: { id: schedule.namedModelId } } } },
    });
    if (currentRun && currentRun.datasetId !== schedule.datasetId) {
      if (tasks.refresh.length === 0) throw new InputError(OF_ANOTHER_DATASET);
      await notify(db, {
        projectId: schedule.projectId,
        topic: "FAILURE",
        type: "schedule.cannotRetrain",
        subjectId: schedule.id,
        title: `Schedule cannot retrain: ${schedule.name}`,
        body: OF_ANOTHER_DATASET,
        path: `/schedules/${schedule.id}`,
        key: `cannot-retrain:${schedule.id}:${currentRun.id}`,
      });
      return say(OF_ANOTHER_DATASET);
    }
    const shortfall = currentRun && (await tooFewNewEvents(store, version, currentRun, tasks.retrain));
    await say(shortfall ?? undefined);
    if (shortfall) return [];
    const run = await acceptCandidate(db, schedule, version, tasks.retrain, currentRun);
    await db.firing.update({ where: { id: firingId }, data: { runId: run.id, rivalRunId: currentRun?.id } });
    return [{ kind: "run", id: run.id }];
  });
}

/** A dataset that another team has stopped sharing is no longer the schedule's to read. */
async function newestVersion(db: Database, { datasetId, projectId }: Schedule): Promise<DatasetVersion> {
  const team = { projects: { some: { id: projectId } } };
  const dataset = { trashedAt: null, OR: [{ project: { team } }, { shares: { some: { team } } }] };
  const version = await db.datasetVersion.findFirst({ where: { datasetId, dataset }, orderBy: { number: "desc" } });
  if (!version) throw new InputError("The schedule's dataset is in the trash, or is no longer shared with this team.");
  return version;
}

async function tooFewNewEvents(
  store: Store,
  version: DatasetVersion,
  currentRun: Run,
  retrain: Retrain,
): Promise<string | null> {
  const log = (await loadDataset(store, version.id)).log;
  const earlier = (await loadDataset(store, currentRun.datasetVersionId)).log;
  const count = countNewEvents(log, earlier);
  if (count < retrain.minimumNewEvents) {
    return `Retraining waits for ${retrain.minimumNewEvents} events that the current model has not seen; there are ${count}.`;
  }
  if (retrain.promoteBy !== "BACKTEST") return null;
  const needed = HORIZONS_NEEDED * (retrain.backtestHorizon ?? 0);
  const heldOut = heldOutTime(splitNewEvents(log, earlier, retrain.holdoutShare).test);
  if (heldOut > needed) return null;
  const [wanted, had] = [needed, heldOut].map((time) => formatDuration(time, log.clock));
  return `Retraining waits until the held-out events span more than ${wanted}, for the backtest; they span ${had}.`;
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
