import { note, plural, type View } from "@aftershock/report";
import type { PrismaClient } from "@aftershock/store";
import { findMetric } from "../../runs/find-metric";
import { findCohorts, type RunFilter, rankEntries } from "../../runs/ranking";

const MOST_ENTRIES = 7;

/** The best of one project's runs on a dataset. Those of other projects may not be for all its readers to see. */
export async function leaderboardViews(
  db: PrismaClient,
  { id: projectId, teamId }: { id: string; teamId: string },
  datasetId: string,
  metricName = "logLikelihood",
): Promise<View[]> {
  const filter: RunFilter = { principal: { projectId, roles: { [teamId]: "VIEWER" } }, datasetId, part: "test" };
  const [cohort] = await findCohorts(db, filter);
  if (!cohort) return [note("No run of this project has been scored on the dataset yet.")];
  const metric = findMetric(metricName);
  const ranking = { fingerprint: cohort.fingerprint, metric, groupSeeds: true };
  const entries = await rankEntries(db, filter, ranking, { start: 0, end: MOST_ENTRIES });
  const runs = await db.run.findMany({
    where: { id: { in: entries.map(({ runIds }) => runIds[0]) } },
    select: { id: true, name: true },
  });
  const names = new Map(runs.map(({ id, name }) => [id, name]));
  const scored = `${plural(cohort.runCount, "run")} scored on the same ${plural(cohort.events, "test event")}`;
  return [
    note(`${scored}, of version ${cohort.version}. The ${metric.better} the better.`),
    {
      kind: "table",
      id: "leaderboard",
      title: "Leaderboard",
      columns: [
        { key: "rank", heading: "Rank", type: "count" },
        { key: "name", heading: "Run", type: "text" },
        { key: "mean", heading: metric.title, type: "number", digits: 4 },
      ],
      rows: entries.map(({ rank, mean, runIds }) => ({ rank, mean, name: names.get(runIds[0]) })),
    },
  ];
}
