import { type Dataset, type Prisma, summaryOf, visibleDatasets } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { BY_AGE, BY_NAME, connectionOf, orderType, pageArgs, paginate } from "../graphql/connection";
import { inTrash, matching } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { loadProject, ProjectType, visibleProject } from "../projects/project";
import { loadTeam, TeamType } from "../teams/team";
import { zoneOf } from "./clock";
import { DatasetVersionType, findVersion } from "./dataset-version";

export const loadDatasetRow = rowLoader((db, where) => db.dataset.findMany({ where }));

const loadShares = groupLoader(
  (db, ids) => db.datasetShare.findMany({ where: { datasetId: { in: ids } }, orderBy: { createdAt: "asc" } }),
  (share) => share.datasetId,
);

export const DatasetType = builder.objectRef<Dataset>("Dataset");

DatasetType.implement({
  description: "An event log, as a chain of versions that never change.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    description: t.exposeString("description", { description: "Plain text." }),
    tags: t.exposeStringList("tags", { description: "Its tags." }),
    project: t.field({
      type: ProjectType,
      nullable: true,
      description: "Its project, or null for those with whom it is only shared.",
      resolve: ({ projectId }, _, context) => visibleProject(context, projectId),
    }),
    team: t.field({
      type: TeamType,
      description: "The team that owns it.",
      resolve: async ({ projectId }, _, context) => loadTeam(context, (await loadProject(context, projectId)).teamId),
    }),
    sharedWith: t.field({
      type: [TeamType],
      description: "The other teams that may read it. Those outside its own team see only their own teams here.",
      resolve: async ({ id, projectId }, _, context) => {
        const [shares, seesAll] = await Promise.all([loadShares(context, id), context.may("project:read", projectId)]);
        const seen = shares.filter(({ teamId }) => seesAll || context.principal.roles[teamId]);
        return seen.map(({ teamId }) => loadTeam(context, teamId));
      },
    }),
    versionCount: t.exposeInt("latestVersion", { description: "The number of its newest version." }),
    version: t.field({
      type: DatasetVersionType,
      description: "One of its versions.",
      args: { number: t.arg.int({ description: "Counts from 1. By default, the newest." }) },
      resolve: (dataset, { number }, context) => findVersion(context, dataset, number),
    }),
    zone: t.string({
      nullable: true,
      description:
        "The zone of its newest version, such as `Europe/Rome` or `UTC`. Null where times are plain numbers.",
      resolve: async (dataset, _, context) => zoneOf(summaryOf(await findVersion(context, dataset)).clock),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change it, append to it and comment on it.",
      resolve: ({ id }, _, context) => context.may("dataset:edit", id),
    }),
    viewerCanRestore: t.boolean({
      description: "Whether the caller may move it to the trash and back.",
      resolve: ({ id }, _, context) => context.may("dataset:restore", id),
    }),
    viewerCanManage: t.boolean({
      description: "Whether the caller may share it, or delete it for good.",
      resolve: ({ id }, _, context) => context.may("dataset:manage", id),
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who imported it.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    trashedAt: t.expose("trashedAt", { type: "DateTime", nullable: true, description: "When it went to the trash." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was imported." }),
    updatedAt: t.expose("updatedAt", { type: "DateTime", description: "When its newest version was made." }),
  }),
});

builder.objectField(DatasetVersionType, "dataset", (t) =>
  t.field({
    type: DatasetType,
    description: "Its dataset.",
    resolve: ({ datasetId }, _, context) => loadDatasetRow(context, datasetId),
  }),
);

const DatasetConnection = connectionOf(DatasetType);

const DatasetOrder = orderType("DatasetOrder", "How to order datasets.", {
  CREATED_AT: BY_AGE,
  NAME: BY_NAME,
  UPDATED_AT: { column: "updatedAt", direction: "desc", holds: "date", description: "The last appended to first." },
});

builder.queryFields((t) => ({
  dataset: t.field({
    type: DatasetType,
    description: "A dataset, even one in the trash.",
    args: { id: t.arg.id({ required: true, permission: "dataset:read", description: "The dataset." }) },
    resolve: (_, { id }, context) => loadDatasetRow(context, id),
  }),
  datasets: t.field({
    type: DatasetConnection,
    access: "member",
    description: "The datasets that the caller can see, those shared with their teams included.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's own." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's own." }),
      sharedWithTeamId: t.arg.id({ permission: "team:read", description: "Only those shared with this team." }),
      search: t.arg.string({ description: "Words in the name or the description, or tags." }),
      tags: t.arg.stringList({ description: "Only those with all these tags." }),
      trashed: t.arg.boolean({ description: "List those in the trash instead." }),
      orderBy: t.arg({ type: DatasetOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, sharedWithTeamId, search, tags, trashed, ...page }, { db, principal }) => {
      const teams = teamId ?? (trashed ? { in: Object.keys(principal.roles) } : undefined);
      const where: Prisma.DatasetWhereInput = {
        ...(projectId ? { projectId } : visibleDatasets(principal)),
        project: { teamId: teams, trashedAt: projectId ? undefined : null },
        ...(sharedWithTeamId && { shares: { some: { teamId: sharedWithTeamId } } }),
        ...(tags && { tags: { hasEvery: tags } }),
        ...inTrash(trashed),
        ...matching(search, ["name", "description", "tags"]),
      };
      return paginate<Dataset>(db.dataset, { where }, page);
    },
  }),
}));
