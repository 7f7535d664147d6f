import { formatTime, UNIT_MILLISECONDS } from "@aftershock/events";
import { type IssuedForecast, scoreIssued } from "@aftershock/inference/live-record";
import type { ScheduleRecord } from "@aftershock/questions/forecast-record/schema";
import { labelOf } from "@aftershock/questions/forecast-record/views";
import type { Workspace } from "../compute/workspace";
import { newestVersion } from "../datasets/growing-dataset";

const MOST_FORECASTS = 1000;

/** A schedule's kept forecasts, scored against its dataset's newest version. The caller must be able to read that. */
export async function forecastRecordTask(
  { scheduleId }: { scheduleId: string },
  workspace: Workspace,
): Promise<ScheduleRecord> {
  const { db } = workspace.store;
  const { datasetId } = await db.schedule.findUniqueOrThrow({ where: { id: scheduleId } });
  const where = { scheduleId };
  const latest = await db.keptForecast.findMany({ where, orderBy: { createdAt: "desc" }, take: MOST_FORECASTS });
  const kept = latest.reverse().map((row) => ({
    ...row,
    label: labelOf(row),
    count: row.count as IssuedForecast["count"],
    baselines: row.baselines as IssuedForecast["baselines"],
  }));
  const log = await workspace.log((await newestVersion(workspace, datasetId)).id);
  const { clock } = log;
  const now = clock.kind === "date" ? Date.now() / UNIT_MILLISECONDS[clock.unit] : undefined;
  const { outcomes, scores, bestBaseline } = scoreIssued(log, kept, now);
  const forecasts = kept.map(({ jobId, method, modelVersion, start, end, count, baselines }, index) => {
    const { loss: pinballLoss, ...outcome } = outcomes[index];
    const period = { from: formatTime(start, clock), to: formatTime(end, clock) };
    const baseline = baselines[bestBaseline ?? "recent-quantile"];
    return { jobId, method, modelVersion, ...period, count, baseline, ...outcome, pinballLoss };
  });
  return { clock, total: await db.keptForecast.count({ where }), forecasts, scores, bestBaseline };
}
