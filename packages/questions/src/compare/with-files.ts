// A comparison in which another program's scores of each event stand for one model, or for both.
import type { ScoreFile } from "@aftershock/events";
import { type BlockScores, compareScores, type EventScores, hasInterval, pairEventScores } from "@aftershock/inference";
import type { MetricsResult } from "../evaluate/metrics";
import type { CompareResult } from "./schema";

export interface ScoredModel {
  file: string;
  model: string;
  marks: string[];
  metrics: MetricsResult;
  events: EventScores;
  warnings: string[];
}

const UNIT_WARNING =
  "The file's events were checked, but not its scores: they must be in nats, with time in the data's own unit.";

export function compareWithFiles(sides: (ScoredModel | ScoreFile)[], part: string): CompareResult {
  const own = sides.find((side) => "events" in side);
  const scores = pairEventScores(...sides.map((side) => ("events" in side ? side.events : side)));
  const comparison = compareScores(scores[0], scores[1]);
  const [first, second] = sides.map((side, index) =>
    "events" in side
      ? { file: side.file, model: side.model, metrics: side.metrics }
      : { file: side.name, model: "scores from a file", metrics: metricsOf(scores[index], own?.metrics) },
  );
  const unitWarning = own?.metrics.timeUnit
    ? UNIT_WARNING.replace("the data's own unit", `${own.metrics.timeUnit}s`)
    : UNIT_WARNING;
  return {
    ...comparison,
    interval: hasInterval(comparison) ? comparison.interval : null,
    part,
    marks: own?.marks ?? [...new Set(sides.flatMap((side) => ("events" in side ? [] : (side.mark ?? []))))],
    first,
    second,
    warnings: [...(own?.warnings ?? []), unitWarning, ...quietWarning(own)],
  };
}

/** A file gives the log-likelihood, and none of the other metrics. */
function metricsOf({ events, logLikelihood, spaceLogLikelihood }: BlockScores, beside?: MetricsResult): MetricsResult {
  const total = (values: number[] = []): number => values.reduce((sum, value) => sum + value, 0);
  const count = total(events);
  return {
    events: count,
    timeUnit: beside?.timeUnit ?? null,
    logLikelihood: (total(logLikelihood) + total(spaceLogLikelihood)) / count,
    ...(spaceLogLikelihood && { spaceLogLikelihood: total(spaceLogLikelihood) / count }),
    intervals: {},
    fingerprint: "",
  } as MetricsResult;
}

function quietWarning(own: ScoredModel | undefined): string[] {
  if (!own?.events.quietLogLikelihood.some((score) => score !== 0)) return [];
  return ["The model's scores include the quiet end of each window, in its last event's. The file's must too."];
}
