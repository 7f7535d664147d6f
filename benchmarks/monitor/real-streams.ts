import { readFileSync } from "node:fs";
import { type Monitoring, monitor } from "@aftershock/changepoints/monitor";
import { readData } from "@aftershock/events";
import type { BenchmarkContext } from "../benchmark";

/** The share of each stream's span that precedes the watch. */
const PAST_SHARE = 0.25;

/** The monitor on each stream of `streams/backtests.json`. Times are in days. */
export async function watchRealStreams(
  dataPath: BenchmarkContext["dataPath"],
): Promise<(Monitoring & { stream: string })[]> {
  const streams: Record<string, { zone: string }> = JSON.parse(
    readFileSync(dataPath("streams", "backtests.json"), "utf8"),
  );
  const watched = [];
  for (const [stream, { zone }] of Object.entries(streams)) {
    const { log } = await readData({ path: dataPath("streams", `${stream}.csv.gz`) }, { timeUnit: "day" });
    const { times } = log.sequences[0];
    const from = Math.floor(times[0] + PAST_SHARE * (times[times.length - 1] - times[0]));
    // Times without an offset are in UTC, so the zone is only the calendar.
    watched.push({ stream, ...(await monitor({ ...log, clock: { kind: "date", unit: "day", zone } }, { from })) });
  }
  return watched;
}
