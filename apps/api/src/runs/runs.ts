import type { Prisma } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { BY_AGE, BY_NAME, connectionOf, orderType, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects, inTrash, matching } from "../graphql/filters";
import { type RunRow, RunType, WITHOUT_RESULTS } from "./run";
import { StatusType } from "./status";

export const RunConnection = connectionOf(RunType);

const BY_SCORE = { direction: "desc", holds: "number", nullable: true, description: "The highest first." } as const;

const RunOrder = orderType(
  "RunOrder",
  "How to order runs. Those that lack the value come last. See also `leaderboard`.",
  {
    CREATED_AT: BY_AGE,
    NAME: BY_NAME,
    MODEL: { ...BY_NAME, column: "model", description: "By model, from A to Z." },
    TEST_LOG_LIKELIHOOD: { ...BY_SCORE, column: "testLogLikelihood" },
    VALIDATION_LOG_LIKELIHOOD: { ...BY_SCORE, column: "validationLogLikelihood" },
    SECONDS: { ...BY_SCORE, column: "seconds", direction: "asc", description: "The quickest first." },
  },
);

builder.queryField("runs", (t) =>
  t.field({
    type: RunConnection,
    access: "member",
    description: "The runs that the caller can see.",
    args: {
      ids: t.arg.idList({ permission: "run:read", description: "Only these." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      datasetVersionId: t.arg.id({ permission: "datasetVersion:read", description: "Only those on this version." }),
      sweepId: t.arg.id({ permission: "sweep:read", description: "Only this sweep's trials." }),
      statuses: t.arg({ type: [StatusType], description: "Only those in one of these states." }),
      models: t.arg.stringList({ description: "Only those of these models." }),
      objective: t.arg.string({ description: "Only those with this objective." }),
      tags: t.arg.stringList({ description: "Only those with all these tags." }),
      search: t.arg.string({ description: "Words in the name, description or model, or tags." }),
      trashed: t.arg.boolean({ description: "List those in the trash instead." }),
      orderBy: t.arg({ type: RunOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, context) => {
      const { ids, datasetId, datasetVersionId, sweepId, statuses, models, objective, tags } = args;
      const where: Prisma.RunWhereInput = {
        ...inProjects(context, args),
        ...given({ datasetId, datasetVersionId, sweepId, objective }),
        ...(ids ? { id: { in: ids } } : inTrash(args.trashed)),
        ...(statuses && { status: { in: statuses } }),
        ...(models && { model: { in: models } }),
        ...(tags && { tags: { hasEvery: tags } }),
        ...matching(args.search, ["name", "description", "model", "tags"]),
      };
      return paginate<RunRow>(context.db.run, { where, ...WITHOUT_RESULTS }, args);
    },
  }),
);
