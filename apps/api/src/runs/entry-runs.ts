import { METRICS, type MetricName, type Metrics, mean, standardDeviation } from "@aftershock/models";
import type { Context } from "../graphql/context";
import { type Loader, rowLoader } from "../graphql/loaders";
import type { Part } from "./metrics";
import type { Entry } from "./ranking";
import { loadRun, type RunRow } from "./run";

/** A metric over the seeds of a leaderboard's entry. */
export interface Spread {
  name: MetricName;
  mean: number;
  deviation: number | null;
}

const loadScores = { validation: scoreLoader("validation"), test: scoreLoader("test") };

export function runsOf({ runIds }: Entry, context: Context): Promise<RunRow[]> {
  return Promise.all(runIds.map((id) => loadRun(context, id)));
}

export async function spreadsOf({ runIds }: Entry, part: Part, context: Context): Promise<Spread[]> {
  const runs = await Promise.all(runIds.map((id) => loadScores[part](context, id)));
  return METRICS.flatMap(({ name }) => {
    const values = runs.flatMap(({ scores }) => scores?.[name] ?? []);
    if (values.length === 0) return [];
    return { name, mean: mean(values), deviation: values.length > 1 ? standardDeviation(values) : null };
  });
}

/** One part's scores without their intervals, which is a sixth of what a run stores. */
function scoreLoader(part: Part): Loader<{ id: string; scores: Omit<Metrics, "intervals"> | null }> {
  return rowLoader(
    (db, { id }) =>
      db.$queryRaw`SELECT id, (metrics -> ${part}) - 'intervals' AS scores FROM "Run" WHERE id = ANY(${id.in})`,
  );
}
