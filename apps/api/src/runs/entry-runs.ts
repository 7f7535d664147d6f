import { METRICS, type MetricDescription, type MetricName, type Metrics } from "@aftershock/inference";
import { mean, standardDeviation } from "@aftershock/numerics";
import type { Context } from "../graphql/context";
import { type Loader, rowLoader } from "../graphql/loaders";
import type { Part } from "./find-metric";
import type { Entry } from "./ranking";
import { loadRun, type RunRow } from "./run";

/** A metric over the seeds of a leaderboard's entry. */
export interface Spread {
  name: MetricName;
  mean: number;
  deviation: number | null;
}

interface Scores {
  id: string;
  seconds: number | null;
  scores: Omit<Metrics, "intervals"> | null;
}

const loadScores = { validation: scoreLoader("validation"), test: scoreLoader("test") };

export function runsOf({ runIds }: Entry, context: Context): Promise<RunRow[]> {
  return Promise.all(runIds.map((id) => loadRun(context, id)));
}

export async function meanSecondsOf(entry: Entry, part: Part, context: Context): Promise<number> {
  return mean((await scoresOf(entry, part, context)).map(({ seconds }) => seconds ?? 0));
}

export async function spreadsOf(
  entry: Entry,
  part: Part,
  context: Context,
  metrics: readonly MetricDescription[] = METRICS,
): Promise<Spread[]> {
  const runs = await scoresOf(entry, part, context);
  return metrics.flatMap(({ name }) => {
    const values = runs.flatMap(({ scores }) => scores?.[name] ?? []);
    if (values.length === 0) return [];
    return { name, mean: mean(values), deviation: values.length > 1 ? standardDeviation(values) : null };
  });
}

function scoresOf({ runIds }: Entry, part: Part, context: Context): Promise<Scores[]> {
  return Promise.all(runIds.map((id) => loadScores[part](context, id)));
}

/** Loads one part's scores without their intervals, which would make them six times as large. */
function scoreLoader(part: Part): Loader<Scores> {
  return rowLoader(
    (db, { id }) =>
      db.$queryRaw`SELECT id, seconds, (metrics -> ${part}) - 'intervals' AS scores FROM "Run" WHERE id = ANY(${id.in})`,
  );
}
