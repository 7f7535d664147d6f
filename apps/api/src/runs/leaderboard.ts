import { counted } from "@aftershock/base";
import { FieldError } from "@aftershock/store";
import { loadDatasetRow } from "../datasets/dataset";
import { findVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { connectionOf, type PageArgs, pageArgs, pageAt, pageRange } from "../graphql/connection";
import type { Context } from "../graphql/context";
import { given } from "../graphql/filters";
import { defineDownload } from "../http/download";
import { MetricType } from "../models/model";
import { meanSecondsOf, runsOf, type Spread, spreadsOf } from "./entry-runs";
import { findMetric, type Part } from "./find-metric";
import { LEADERBOARD_FILES } from "./leaderboard-files";
import { PartType } from "./metrics";
import { type Cohort, type Entry, findCohorts, type Ranking, type RunFilter, rankEntries } from "./ranking";
import { loadRun, RunType } from "./run";

const MOST_EXPORTED_ENTRIES = 5000;

/** What names a leaderboard, in a query's arguments and in a download's address alike. */
interface Request extends Partial<Omit<Ranking, "metric">> {
  datasetId: string;
  version?: number;
  projectId?: string;
  metric?: string;
  part?: Part;
}

interface Leaderboard {
  request: Request;
  filter: RunFilter;
  ranking: Ranking;
  cohorts: Cohort[];
}

type PartEntry = Entry & { part: Part };

async function openLeaderboard(context: Context, request: Request): Promise<Leaderboard> {
  const { datasetId, projectId, version, part = "test", groupSeeds = true } = request;
  const metric = findMetric(request.metric ?? "logLikelihood");
  const only =
    version === undefined ? undefined : await findVersion(context, await loadDatasetRow(context, datasetId), version);
  const filter = { principal: context.principal, datasetId, projectId, datasetVersionId: only?.id, part };
  const cohorts = await findCohorts(context.db, filter);
  const fingerprint = request.fingerprint ?? cohorts[0]?.fingerprint ?? "";
  return { request, filter, cohorts, ranking: { ...request, fingerprint, metric, groupSeeds } };
}

const CohortType = builder.objectRef<Cohort>("Cohort").implement({
  description: "Runs that were scored on the same events, and so can be ranked against each other.",
  fields: (t) => ({
    fingerprint: t.exposeString("fingerprint", { description: "Names those events." }),
    events: t.exposeInt("events", { description: "Their number." }),
    runCount: t.exposeInt("runCount", { description: "The number of runs." }),
    version: t.exposeInt("version", { description: "The newest dataset version among the runs." }),
    includesSpace: t.exposeBoolean("includesSpace", { description: "Whether the log-likelihood covers positions." }),
    includesEnds: t.exposeBoolean("includesEnds", { description: "Whether it covers the ends of sequences." }),
  }),
});

const SpreadType = builder.objectRef<Spread>("MetricSpread").implement({
  description: "A metric over the seeds of an entry.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "The metric: see `metrics`." }),
    mean: t.exposeFloat("mean", { description: "Its mean." }),
    deviation: t.exposeFloat("deviation", { nullable: true, description: "Its sample standard deviation." }),
  }),
});

const EntryType = builder.objectRef<PartEntry>("LeaderboardEntry").implement({
  description: "Runs that differ in nothing but their seed. A seed that was run twice counts once.",
  fields: (t) => {
    const first = ({ runIds }: Entry, context: Context) => loadRun(context, runIds[0]);
    return {
      rank: t.exposeInt("rank", { nullable: true, description: "From 1; null where the runs lack the metric." }),
      model: t.string({
        description: "Their model.",
        resolve: async (e, _, context) => (await first(e, context)).model,
      }),
      objective: t.string({
        description: "Their objective.",
        resolve: async (entry, _, context) => (await first(entry, context)).objective,
      }),
      options: t.field({
        type: "JSON",
        description: "Their options.",
        resolve: async (entry, _, context) => (await first(entry, context)).options,
      }),
      seedCount: t.int({ description: "The number of runs.", resolve: ({ runIds }) => runIds.length }),
      mean: t.exposeFloat("mean", { nullable: true, description: "Of the metric that ranks." }),
      deviation: t.exposeFloat("deviation", { nullable: true, description: "Its sample standard deviation." }),
      metrics: t.field({
        type: [SpreadType],
        description: "Every metric that applies.",
        args: { names: t.arg.stringList({ description: "Only these, as `metrics` names them." }) },
        resolve: (entry, { names }, context) =>
          spreadsOf(
            entry,
            entry.part,
            context,
            names ? [...new Set(names)].map((name) => findMetric(name)) : undefined,
          ),
      }),
      seconds: t.float({
        description: "The mean time that a fit took.",
        resolve: (entry, _, context) => meanSecondsOf(entry, entry.part, context),
      }),
      runIds: t.exposeIDList("runIds", { description: "The ids of the runs, by seed." }),
      firstRun: t.field({
        type: RunType,
        description: "The run with the lowest seed.",
        resolve: (entry, _, context) => first(entry, context),
      }),
      runs: t.field({
        type: [RunType],
        description: "The runs.",
        resolve: (entry, _, context) => runsOf(entry, context),
      }),
    };
  },
});

const EntryConnection = connectionOf(EntryType);

const leaderboardUrl = defineDownload({
  collection: "leaderboards",
  permission: "dataset:read",
  open: async ({ id, file, query }, context) => {
    const format = LEADERBOARD_FILES.get(file);
    if (!format) return undefined;
    const { filter, ranking, cohorts } = await openLeaderboard(context, requestIn(id, query));
    const ranked = await rankEntries(context.db, filter, ranking, { start: 0, end: MOST_EXPORTED_ENTRIES });
    const entries = await Promise.all(
      ranked.map(async (entry) => ({
        rank: entry.rank,
        runs: await runsOf(entry, context),
        spreads: await spreadsOf(entry, filter.part, context),
      })),
    );
    const { name } = await loadDatasetRow(context, id);
    const events = cohorts.find(({ fingerprint }) => fingerprint === ranking.fingerprint)?.events ?? 0;
    const scored = `${counted(events, `${filter.part} event`)} of ${name}`;
    const content = format.write({ entries, metric: ranking.metric, scored });
    return { name: `${name}-${file}`, contentType: format.contentType, content };
  },
});

function urlOf({ request: { datasetId, ...request }, ranking }: Leaderboard, file: string, context: Context): string {
  const pairs = Object.entries({ ...request, fingerprint: ranking.fingerprint }).flatMap(([name, value]) =>
    [value].flat().map((each): [string, string] => [name, String(each)]),
  );
  return `${leaderboardUrl(context, datasetId, file)}?${new URLSearchParams(pairs)}`;
}

function requestIn(datasetId: string, query: URLSearchParams): Request {
  const list = (name: string) => (query.has(name) ? query.getAll(name) : undefined);
  const version = query.get("version");
  if (version !== null && !/^\d{1,9}$/.test(version)) throw new FieldError("version", "A version is a whole number.");
  const [projectId, metric, fingerprint, objective] = ["projectId", "metric", "fingerprint", "objective"].map(
    (name) => list(name)?.[0],
  );
  return {
    ...{ datasetId, projectId, metric, fingerprint, objective, models: list("models"), tags: list("tags") },
    version: version === null ? undefined : Number(version),
    part: query.get("part") === "validation" ? "validation" : "test",
    groupSeeds: query.get("groupSeeds") !== "false",
  };
}

const LeaderboardType = builder.objectRef<Leaderboard & { page: PageArgs }>("Leaderboard").implement({
  description: "A ranking of one cohort of a dataset's runs.",
  fields: (t) => ({
    metric: t.field({ type: MetricType, description: "What it ranks by.", resolve: ({ ranking }) => ranking.metric }),
    cohort: t.field({
      type: CohortType,
      nullable: true,
      description: "The cohort that it ranks, or null if no run has succeeded.",
      resolve: ({ cohorts, ranking }) => cohorts.find(({ fingerprint }) => fingerprint === ranking.fingerprint),
    }),
    cohorts: t.expose("cohorts", { type: [CohortType], description: "All that could be ranked, this one included." }),
    entries: t.field({
      type: EntryConnection,
      description: "The page of entries that was asked for, the best first.",
      resolve: async ({ filter, ranking, page }, _, { db }) => {
        const { start, end } = pageRange(page);
        const entries = await rankEntries(db, filter, ranking, { start, end: end + 1, direction: page.direction });
        const nodes = entries.slice(0, end - start).map((entry) => ({ ...entry, part: filter.part }));
        return pageAt(start, nodes, entries[0]?.total ?? start);
      },
    }),
    csvUrl: t.string({
      description: `Where to get its best ${MOST_EXPORTED_ENTRIES} entries as CSV, with every metric.`,
      resolve: (board, _, context) => urlOf(board, "leaderboard.csv", context),
    }),
    latexUrl: t.string({
      description: `Where to get its best ${MOST_EXPORTED_ENTRIES} entries as LaTeX, with every metric.`,
      resolve: (board, _, context) => urlOf(board, "leaderboard.tex", context),
    }),
    markdownUrl: t.string({
      description: `Where to get its best ${MOST_EXPORTED_ENTRIES} entries as Markdown, with every metric.`,
      resolve: (board, _, context) => urlOf(board, "leaderboard.md", context),
    }),
  }),
});

builder.queryField("leaderboard", (t) =>
  t.field({
    type: LeaderboardType,
    description:
      "Ranks the runs on a dataset that the caller can see. Only runs scored on the same events are ranked together.",
    args: {
      datasetId: t.arg.id({ required: true, permission: "dataset:read", description: "The dataset." }),
      version: t.arg.int({ description: "Only runs on the version with this number." }),
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's runs." }),
      fingerprint: t.arg.string({
        description: "The cohort. By default, the largest of the newest version that has runs.",
      }),
      metric: t.arg.string({ description: "A name from `metrics`, such as `mmaeRare`. By default, `logLikelihood`." }),
      part: t.arg({ type: PartType, description: "By default, the test part." }),
      groupSeeds: t.arg.boolean({ description: "Pass false to give each run an entry of its own." }),
      models: t.arg.stringList({ description: "Only these models." }),
      objective: t.arg.string({ description: "Only this objective." }),
      tags: t.arg.stringList({ description: "Only runs with all these tags." }),
      ...pageArgs(t.arg),
    },
    resolve: async (_, { first, after, direction, datasetId, ...request }, context) => ({
      ...(await openLeaderboard(context, { ...given(request), datasetId })),
      page: { first, after, direction },
    }),
  }),
);
