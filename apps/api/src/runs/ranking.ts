import type { MetricDescription } from "@aftershock/inference";
import { type Principal, Prisma, type PrismaClient } from "@aftershock/store";
import type { Part } from "./find-metric";

/** Selects the runs of a leaderboard. Runs that did not succeed, or are in the trash, are always left out. */
export interface RunFilter {
  principal: Pick<Principal, "projectId" | "roles">;
  datasetId: string;
  part: Part;
  datasetVersionId?: string;
  projectId?: string;
}

/** Runs that were scored on the same events. */
export interface Cohort {
  fingerprint: string;
  events: number;
  runCount: number;
  /** The newest dataset version among them. */
  version: number;
  includesSpace: boolean;
  includesEnds: boolean;
}

export interface Ranking {
  fingerprint: string;
  metric: MetricDescription;
  groupSeeds: boolean;
  models?: string[];
  objective?: string;
  tags?: string[];
}

/** Runs that differ in nothing but their seed. */
export interface Entry {
  /** Null where the runs lack the metric. */
  rank: number | null;
  mean: number | null;
  deviation: number | null;
  /** By seed. */
  runIds: string[];
  /** The number of entries on all pages. */
  total: number;
}

/** The cohorts, by newest dataset version and then by size. */
export function findCohorts(db: PrismaClient, filter: RunFilter): Promise<Cohort[]> {
  const { part } = filter;
  return db.$queryRaw`
    SELECT c.fingerprint, c."runCount", c.version, (one.metrics -> ${part} ->> 'events')::int AS events,
      one.metrics -> ${part} -> 'spaceLogLikelihood' IS NOT NULL AS "includesSpace", one.ends AS "includesEnds"
    FROM (
      SELECT ${fingerprintOf(part)} AS fingerprint, count(*)::int AS "runCount", max(v.number) AS version, max(r.id) AS id
      FROM "Run" r JOIN "DatasetVersion" v ON v.id = r."datasetVersionId" WHERE ${matchingRuns(filter)} GROUP BY 1
    ) c JOIN "Run" one ON one.id = c.id
    WHERE c.fingerprint IS NOT NULL ORDER BY c.version DESC, c."runCount" DESC, c.fingerprint LIMIT 100`;
}

/** Entries [start, end) in the order of their mean. A seed that was run twice counts once, by its later run. */
export function rankEntries(
  db: PrismaClient,
  filter: RunFilter,
  { fingerprint, metric, groupSeeds, models, objective, tags }: Ranking,
  { start, end, direction }: { start: number; end: number; direction?: "asc" | "desc" | null },
): Promise<Entry[]> {
  const best = metric.better === "higher" ? "desc" : "asc";
  const byMean = (way: "asc" | "desc") => Prisma.raw(`avg(score) ${way === "asc" ? "ASC" : "DESC"} NULLS LAST`);
  const setup = groupSeeds ? Prisma.sql`r."setupKey"` : Prisma.sql`r.id`;
  return db.$queryRaw`
    WITH scored AS (
      SELECT DISTINCT ON (1, 2) ${setup} COLLATE "C" AS setup, r.seed, r.id, ${scoreOf(filter.part, metric)} AS score
      FROM "Run" r
      WHERE ${matchingRuns(filter)} AND ${fingerprintOf(filter.part)} = ${fingerprint}
        ${models ? Prisma.sql`AND r.model = ANY(${models})` : Prisma.empty}
        ${objective ? Prisma.sql`AND r.objective = ${objective}` : Prisma.empty}
        ${tags ? Prisma.sql`AND r.tags @> ${tags}::text[]` : Prisma.empty}
      ORDER BY 1, 2, r.id DESC
    )
    SELECT CASE WHEN avg(score) IS NOT NULL THEN (rank() OVER (ORDER BY ${byMean(best)}))::int END AS rank,
      avg(score) AS mean, stddev_samp(score) AS deviation, array_agg(id) AS "runIds", (count(*) OVER ())::int AS total
    FROM scored GROUP BY setup ORDER BY ${byMean(direction ?? best)}, min(id) OFFSET ${start} LIMIT ${end - start}`;
}

function matchingRuns({ principal, datasetId, datasetVersionId, projectId }: RunFilter): Prisma.Sql {
  const onlyProject = principal.projectId ?? projectId;
  const teamIds = Object.keys(principal.roles);
  const projects = Prisma.sql`SELECT id FROM "Project" WHERE "teamId" = ANY(${teamIds}) AND "trashedAt" IS NULL`;
  return Prisma.sql`r."datasetId" = ${datasetId} AND r.status = 'SUCCEEDED' AND r."trashedAt" IS NULL
    AND r."projectId" IN (${projects})
    ${onlyProject ? Prisma.sql`AND r."projectId" = ${onlyProject}` : Prisma.empty}
    ${datasetVersionId ? Prisma.sql`AND r."datasetVersionId" = ${datasetVersionId}` : Prisma.empty}`;
}

// The test log-likelihood and its fingerprint have columns of their own, so the usual ranking reads no JSON.
function fingerprintOf(part: Part): Prisma.Sql {
  if (part === "test")
    return Prisma.sql`CASE WHEN r."testLogLikelihood" IS NOT NULL OR r.metrics -> 'test' ->> 'fingerprint' IS NOT NULL THEN r."scoredEventsKey" END`;
  return Prisma.sql`r.metrics -> 'validation' ->> 'fingerprint'`;
}

function scoreOf(part: Part, { name }: MetricDescription): Prisma.Sql {
  if (part === "test" && name === "logLikelihood") return Prisma.sql`r."testLogLikelihood"`;
  return Prisma.sql`(r.metrics -> ${part} ->> ${name})::float8`;
}
