// A candidate becomes current only by beating the current model on events that neither has trained on.

import { InputError, listNames } from "@aftershock/base";
import { type EventLog, formatDuration, OTHER_MARK, scoredSpan, UNMARKED } from "@aftershock/events";
import { type BlockScores, compareScores, type FitSummary } from "@aftershock/inference";
import { type EvaluateResult, evaluateQuestion } from "@aftershock/questions/evaluate/schema";
import { forecastQuestion } from "@aftershock/questions/forecast/schema";
import {
  addModelVersion,
  asJson,
  type Database,
  type Firing,
  type Holdout,
  type Job,
  loadWorkData,
  lockNamedModel,
  promoteVersion,
  type Run,
  recordActivity,
  type ScheduleTasks,
  type Store,
  summaryOf,
  type Work,
} from "@aftershock/store";
import { inFiring, type OpenFiring } from "./firing-stage";

/** The held-out time must be this many horizons long, which gives four forecasts that do not overlap. */
export const HORIZONS_NEEDED = 6;
const HORIZONS_BY_DEFAULT = 10;

type Scores = Partial<
  Pick<Firing, "candidateScore" | "currentScore" | "scoredEvents" | "candidateLoss" | "currentLoss">
>;
type Verdict = Scores & { promote: boolean; reason: string };

/** The longest time over which one sequence of a test part is scored. */
export function heldOutTime(test: EventLog | undefined): number {
  const spans = test?.sequences.flatMap((sequence) => scoredSpan(sequence) ?? []) ?? [];
  return spans.reduce((longest, { start, end }) => Math.max(longest, end - start), 0);
}

/** Accepts the job that scores the current model on the candidate's test events, and for a backtest the candidate's. */
export function scoreCurrentModel(store: Store, firingId: string): Promise<Work[]> {
  return inFiring(store, firingId, async (db, { runId, rivalRunId, tasks }) => {
    const run = runId ? await db.run.findUnique({ where: { id: runId }, include: { datasetVersion: true } }) : null;
    const current = rivalRunId ? await db.run.findUnique({ where: { id: rivalRunId } }) : null;
    if (run?.status !== "SUCCEEDED" || !current) return [];
    const horizon = tasks.retrain?.promoteBy === "BACKTEST" ? await backtestHorizon(store, run, tasks) : undefined;
    const { projectId, datasetVersionId, seed } = run;
    const standIn = standInFor(reportOf(current).marks, summaryOf(run.datasetVersion));
    const entrants = [
      { runId: current.id, holdout: { ...(run.holdout as Holdout), standIn } },
      ...(horizon === undefined ? [] : [{ runId: run.id, holdout: run.holdout }]),
    ];
    const works: Work[] = [];
    for (const { runId, holdout } of entrants) {
      const identity = { firingId, kind: evaluateQuestion.name, runId };
      const data = { projectId, datasetVersionId, seed, holdout: asJson(holdout), input: { part: "test", horizon } };
      const job =
        (await db.job.findFirst({ where: identity })) ?? (await db.job.create({ data: { ...identity, ...data } }));
      works.push({ kind: "job", id: job.id });
    }
    return works;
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
        ? await verdict(store, db, firing, run, model.current?.number)
        : { promote: false, reason: "Someone changed the current version while it trained." };
    const { number } = await addModelVersion(db, namedModelId, run.id, reason);
    const message = `Version ${number} was ${promote ? "promoted" : "not promoted"}. ${reason}`;
    if (promote) {
      await promoteVersion(db, namedModelId, number);
      await recordActivity(db, { projectId, action: "namedModel.promoted", subject: model, detail: message });
    }
    await db.firing.update({
      where: { id: firingId },
      data: {
        ...scores,
        message: [message, firing.message].filter(Boolean).join(" "),
        outcome: promote ? "PROMOTED" : "KEPT",
      },
    });
    return [];
  });
}

async function backtestHorizon(store: Store, run: Run, { retrain, refresh }: ScheduleTasks): Promise<number> {
  if (retrain?.backtestHorizon) return retrain.backtestHorizon;
  const forecast = refresh.find(({ kind }) => kind === forecastQuestion.name)?.input.horizon as number | undefined;
  return Math.min(forecast ?? Infinity, heldOutTime((await loadWorkData(store, run)).test) / HORIZONS_BY_DEFAULT);
}

/** The marks that a model cannot score, and the commonest one that it can, for which they are to be taken. */
function standInFor(
  known: string[],
  { marks, markCounts }: { marks: string[]; markCounts: number[] },
): Holdout["standIn"] {
  if (known.includes(OTHER_MARK) || known.join() === UNMARKED) return undefined;
  const unknown = marks.filter((mark, index) => markCounts[index] > 0 && !known.includes(mark));
  const [mark] = known
    .filter((each) => marks.includes(each))
    .sort((left, right) => markCounts[marks.indexOf(right)] - markCounts[marks.indexOf(left)]);
  return unknown.length > 0 && mark !== undefined ? { mark, unknown } : undefined;
}

async function verdict(store: Store, db: Database, firing: OpenFiring, run: Run, version?: number): Promise<Verdict> {
  const {
    metrics: { test: metrics },
    scores: { test: own },
  } = reportOf(run);
  const known = { candidateScore: metrics?.logLikelihood, scoredEvents: metrics?.events };
  if (!firing.rivalRunId) return { ...known, promote: true, reason: "There was no current model." };
  if (!metrics) return { promote: false, reason: "No new event was left to score it on." };

  const jobs = await db.job.findMany({ where: { firingId: firing.id, kind: evaluateQuestion.name } });
  const currentJob = jobs.find(({ runId }) => runId === firing.rivalRunId);
  const current = evaluationOf(currentJob, "The current model could not be scored, and stays.");
  const { standIn } = (currentJob as Job).holdout as Holdout;
  const rival = standIn && own ? await withSplitMark(store, run, standIn, current.scores, own) : current.scores;
  const paired = own && current.scores.logLikelihood.length > 0 ? compareScores(own, rival) : undefined;
  const scores = { ...known, currentScore: paired && metrics.logLikelihood - paired.difference };
  const minimumGain = firing.tasks.retrain?.minimumGain ?? 0;
  const marks = standIn
    ? ` Version ${version} does not know the mark ${listNames(standIn.unknown, 5)}, and was scored as if that were a kind of ${listNames([standIn.mark])}. If it is a slip, correct those events.`
    : "";

  const candidateJob = jobs.find(({ runId }) => runId === run.id);
  if (!candidateJob) {
    if (!paired) return { ...known, promote: false, reason: "One of the two has no likelihood. Promote by backtest." };
    const { difference, events, better } = paired;
    const side = difference > 0 ? "better" : "worse";
    const doubt = better === "neither" ? ", which could be chance" : "";
    const reason = `It is ${Math.abs(difference).toFixed(4)} nats per event ${side} than version ${version} on ${events} recent events${doubt}.${marks}`;
    return { ...scores, promote: difference > minimumGain, reason };
  }
  const { window } = evaluationOf(candidateJob, "The candidate could not be backtested, so the current model stays.");
  const [candidateLoss, currentLoss] = [window, current.window].map((each) => each?.metrics.windowCrps);
  if (!window || candidateLoss === undefined || !currentLoss) {
    return { ...scores, promote: false, reason: `The backtest could not tell it from version ${version}.${marks}` };
  }
  const gain = 1 - candidateLoss / currentLoss;
  const { clock } = summaryOf(await db.datasetVersion.findUniqueOrThrow({ where: { id: run.datasetVersionId } }));
  const size = `${Math.abs(100 * gain).toFixed(1)}% ${gain > 0 ? "smaller" : "larger"}`;
  const reason = `In ${window.forecasts} recent forecasts of ${formatDuration(window.horizon, clock)}, its errors were ${size} than those of version ${version}.${marks}`;
  return { ...scores, candidateLoss, currentLoss, promote: gain > minimumGain, reason };
}

/**
 * The scores of a model that took unknown marks for one that it knows, had it also to say which of them each such event
 * has. It is given their true shares among the test events, so a new mark alone wins a candidate nothing.
 */
async function withSplitMark(
  store: Store,
  run: Run,
  { mark, unknown }: NonNullable<Holdout["standIn"]>,
  merged: BlockScores,
  candidate: BlockScores,
): Promise<BlockScores> {
  const { marks = [], sequences = [] } = (await loadWorkData(store, run)).test ?? {};
  const counts = new Map([mark, ...unknown].map((name) => [marks.indexOf(name), 0]));
  for (const sequence of sequences) {
    for (const each of sequence.marks.subarray(scoredSpan(sequence)?.first ?? Infinity)) {
      if (counts.has(each)) counts.set(each, (counts.get(each) ?? 0) + 1);
    }
  }
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  const shared = [...counts.values()].filter((count) => count > 0);
  const cost = total(shared.map((count) => count * Math.log(count / total(shared)))) / total(merged.events);
  const logLikelihood = merged.logLikelihood.map((value, block) => value + cost * merged.events[block]);
  // The fingerprint covers the marks, which differ on purpose.
  const fingerprint = merged.events.join() === candidate.events.join() ? candidate.fingerprint : merged.fingerprint;
  return { ...merged, logLikelihood, fingerprint };
}

function evaluationOf(job: Job | undefined, failure: string): EvaluateResult {
  if (job?.status === "SUCCEEDED") return job.result as unknown as EvaluateResult;
  throw new InputError(`${failure} ${job?.error ?? "Its scoring was cancelled."}`);
}

function reportOf({ report }: Run): FitSummary {
  return report as unknown as FitSummary;
}
