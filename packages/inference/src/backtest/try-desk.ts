import { InputError, type JobControl } from "@aftershock/base";
import { arriveOverTime, describeTime, type EventLog } from "@aftershock/events";
import { arrivalStream, type DeskRecord, deskCounts, deskRecord, drawDesk } from "../cases/desk";
import { pathCounts } from "../cases/desk-forecast";
import type { DeskMeasure } from "../cases/results";
import { standingAt, standpointOf } from "../cases/standing";
import { summariseCounts } from "../forecasting/count-histogram";
import { histogramOf } from "../forecasting/path-counts";
import { baselinesAt, type CountsAt, fromSample, giveOrTake } from "./baselines";
import type { BacktestRequest } from "./results";
import { scoreTrial, type Trial } from "./scores";

/** The name of the desk's forecast among a backtest's methods. */
export const DESK_METHOD = "stages";

const DEFAULT_SAMPLES = 500;
const PAST_HORIZONS = 52;
const RECENT_HORIZONS = 12;

export const DESK_NOTES: Record<DeskMeasure, string> = {
  arrivals: "The counts are of the cases that began within the horizon.",
  closures: "The counts are of the cases that ended within the horizon, as the whole of the data shows.",
  backlog: "The counts are of the cases that were open at the end of the horizon, as the whole of the data shows.",
};

/** The desk's forecast and the baselines at some origins, each learned afresh from what had come by then. */
export async function tryDesk(
  data: EventLog,
  origins: number[],
  request: BacktestRequest & { measure: DeskMeasure; levels: number[] },
  control: JobControl,
): Promise<Trial[]> {
  const { measure, closingMarks, horizon, levels, samples = DEFAULT_SAMPLES, seed = 0 } = request;
  if (!arriveOverTime(data)) {
    throw new InputError(`To count ${measure} takes cases that begin over time on one clock, and these do not.`);
  }
  const outcome = deskRecord(standingAt(data, { closingMarks }), data);
  const trials: Trial[] = [];
  for (const [done, at] of origins.entries()) {
    const observed = deskCounts(outcome, at, at + horizon)[measure];
    try {
      const from = standpointOf(data, at);
      const standing = standingAt(data, { at: from, closingMarks });
      const { paths } = await drawDesk(standing, data, { boundaries: [from, from + horizon], samples, seed }, control);
      const histogram = histogramOf(pathCounts(paths, measure, 0, 0));
      const head = { method: DESK_METHOD, kind: "forecaster", at, observed } as const;
      trials.push(scoreTrial(head, (wanted) => summariseCounts(histogram, wanted), levels));
      const record = deskRecord(standing, data);
      const baselines =
        measure === "backlog"
          ? backlogBaselines(record, at, horizon)
          : baselinesAt(arrivalStream(record[measure], data, at).stream, data.clock, at, horizon);
      for (const [method, counts] of Object.entries(baselines)) {
        trials.push(scoreTrial({ method, kind: "baseline", at, observed }, counts, levels));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`The origin ${describeTime(at, data.clock)} cannot be tried. ${error.message}`);
    }
    control.onProgress?.(done + 1, origins.length);
  }
  return trials;
}

/** `no-change` is the backlog now, give or take its changes over earlier horizons. */
function backlogBaselines(record: DeskRecord, at: number, horizon: number): Record<string, CountsAt> {
  const times = Array.from({ length: PAST_HORIZONS + 1 }, (_, back) => at - back * horizon);
  const backlogs = times
    .filter((time) => time >= record.arrivals[0])
    .map((time) => deskCounts(record, time, time).backlog);
  return { "no-change": giveOrTake(backlogs), "recent-quantile": fromSample(backlogs.slice(0, RECENT_HORIZONS)) };
}
