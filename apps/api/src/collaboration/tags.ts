import { builder } from "../graphql/builder";
import { LIMITS } from "../limits";

const NEWEST_RUNS = 1000;

const TagType = builder.objectRef<{ name: string; count: number }>("Tag").implement({
  description: "A tag that is in use.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "The tag." }),
    count: t.exposeInt("count", { description: "How many datasets and runs have it." }),
  }),
});

builder.queryField("tags", (t) =>
  t.field({
    type: [TagType],
    description: `The ${LIMITS.pageSize} commonest tags on a project's datasets and its newest ${NEWEST_RUNS} runs, for suggestions.`,
    args: { projectId: t.arg.id({ required: true, permission: "project:read", description: "The project." }) },
    resolve: (_, { projectId }, { db }) => db.$queryRaw<{ name: string; count: number }[]>`
      SELECT name, count(*)::int AS count FROM (
        SELECT unnest(tags) AS name FROM "Dataset" WHERE "projectId" = ${projectId} AND "trashedAt" IS NULL
        UNION ALL SELECT unnest(tags) FROM (
          SELECT tags FROM "Run" WHERE "projectId" = ${projectId} AND "trashedAt" IS NULL ORDER BY id DESC LIMIT ${NEWEST_RUNS}
        ) newest
      ) tags GROUP BY name ORDER BY count DESC, name LIMIT ${LIMITS.pageSize}`,
  }),
);
