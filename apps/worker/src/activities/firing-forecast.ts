import { type Clock, parseTime, UNIT_MILLISECONDS } from "@aftershock/events";
import { DEFAULT_LEVELS } from "@aftershock/inference";
import { baselinesOf } from "@aftershock/inference/live-record";
import { type ForecastResult, forecastQuestion } from "@aftershock/questions/forecast/schema";
import {
  asJson,
  type Database,
  type DatasetVersion,
  type Job,
  loadDataset,
  type Refresh,
  type Store,
  summaryOf,
} from "@aftershock/store";
import type { OpenFiring } from "./firing-stage";

/** Data that reach further past the firing than this are not dated by its clock, and are forecast from their end. */
const MOST_AHEAD_MS = 3_600_000;

type Input = Refresh["input"];

/** Whether the task is a forecast that names no origin of its own. Only those make a record. */
function looksAhead({ kind, input }: Refresh): boolean {
  return kind === forecastQuestion.name && input.at === undefined && input.elapsed === undefined;
}

/** The time of the firing on the dataset's clock, if the task is to forecast from it. */
export function originOf(task: Refresh, { createdAt }: OpenFiring, version: DatasetVersion): number | undefined {
  const { clock, end } = summaryOf(version);
  if (!looksAhead(task) || clock.kind !== "date") return undefined;
  const unit = UNIT_MILLISECONDS[clock.unit];
  return (end ?? 0) * unit > createdAt.getTime() + MOST_AHEAD_MS ? undefined : createdAt.getTime() / unit;
}

/** A task's input for its job. A forecast gains its origin, and the quantiles that its record is scored on. */
export function inputOf(task: Refresh, firing: OpenFiring, version: DatasetVersion): Input {
  if (!looksAhead(task)) return task.input;
  const asked = task.input.levels as number[] | undefined;
  const levels = asked && [...new Set([...asked, ...DEFAULT_LEVELS])].sort((left, right) => left - right);
  return { ...task.input, at: originOf(task, firing, version), levels };
}

/** Keeps a job's count, with what the baselines said then. Sequences that share no clock have no count to keep. */
export async function keepForecast(store: Store, db: Database, firing: OpenFiring, job: Job): Promise<void> {
  const task = firing.tasks.refresh.find(({ kind }) => kind === job.kind);
  if (!task || !looksAhead(task) || job.status !== "SUCCEEDED" || !job.datasetVersionId) return;
  const result = job.result as unknown as ForecastResult;
  const { log } = await loadDataset(store, job.datasetVersionId);
  const sequences = (task.input.sequences as string[] | undefined) ?? [];
  const isAlone = (sequences.length || log.sequences.length) === 1;
  const subject = isAlone ? result.forecasts[0] : result.total;
  // A job that was accepted before an upgrade may lack the levels.
  if (!subject || DEFAULT_LEVELS.some((level) => !(level in subject.count.quantiles))) return;
  const [start, end] = [subject.from, subject.to].map((time) => timeOf(time, log.clock));
  const span = { start, end, sequences };
  const { scheduleId, schedule } = firing;
  const version =
    job.runId && schedule.namedModelId
      ? await db.modelVersion.findFirst({ where: { namedModelId: schedule.namedModelId, runId: job.runId } })
      : null;
  const data = {
    scheduleId,
    jobId: job.id,
    method: result.model ?? result.method ?? "",
    modelVersion: version?.number,
    ...span,
    count: asJson(subject.count),
    baselines: asJson(baselinesOf(log, span)),
  };
  await db.keptForecast.createMany({ data, skipDuplicates: true });
}

function timeOf(time: number | string, clock: Clock): number {
  return parseTime(time, clock, "The forecast's time");
}
