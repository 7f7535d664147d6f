import { formatDuration, UNIT_MILLISECONDS } from "@aftershock/events";
import { type DatasetVersion, type PanelResult, summaryOf } from "@aftershock/store";

export type StaleReason = "UNAVAILABLE" | "REFRESH_FAILED" | "BEHIND" | "OLD_DATA";

export interface Staleness {
  reason: StaleReason;
  message: string;
}

type Result = Pick<PanelResult, "part" | "error" | "behindSince" | "longestPauseSeconds" | "refreshedAt">;

const LONGEST_LAG_SECONDS = 120;
/** By default data are old after a silence half as long again as any recent one, and at least five minutes. */
const PAUSE_RATIO = 1.5;
const LEAST_SILENCE_SECONDS = 300;

/** Why a panel should not be taken for the present, the gravest reason first. `now` is in milliseconds. */
export function stalenessOf(
  results: Result[],
  version: Pick<DatasetVersion, "summary" | "createdAt">,
  { staleAfterSeconds, now }: { staleAfterSeconds: number | null; now: number },
): Staleness | undefined {
  const failed = results.find(({ error }) => error !== null);
  if (failed) {
    const lead = failed.part === "forecast" ? "The forecast could not be made." : "The last refresh failed.";
    return { reason: "REFRESH_FAILED", message: `${lead} ${failed.error}` };
  }
  const lags = results.map(({ behindSince, refreshedAt }) => (behindSince && refreshedAt ? now - +behindSince : 0));
  const lag = Math.max(0, ...lags) / 1000;
  if (lag > LONGEST_LAG_SECONDS) {
    return { reason: "BEHIND", message: `It lacks the changes of the last ${inWords(lag)}.` };
  }
  const pause = results.find(({ longestPauseSeconds }) => longestPauseSeconds !== null)?.longestPauseSeconds;
  const usual = typeof pause === "number" ? Math.max(LEAST_SILENCE_SECONDS, PAUSE_RATIO * pause) : Infinity;
  const { clock, end } = summaryOf(version);
  const latest = clock.kind === "date" && end !== null ? end * UNIT_MILLISECONDS[clock.unit] : +version.createdAt;
  const silence = (now - latest) / 1000;
  if (silence <= (staleAfterSeconds ?? usual)) return undefined;
  return { reason: "OLD_DATA", message: `The latest event is ${inWords(silence)} old.` };
}

/** In whole units, so that the words change seldom. */
function inWords(seconds: number): string {
  const units = Object.values(UNIT_MILLISECONDS).map((unit) => unit / 1000);
  const unit = Math.max(1, ...units.filter((each) => each <= seconds));
  return formatDuration(Math.floor(seconds / unit) * unit, { kind: "date", unit: "second" });
}
