import { type Project, visibleProjects } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import type { Context } from "../graphql/context";
import { inTrash, matching } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { loadTeam, TeamType } from "../teams/team";

export const loadProject = rowLoader((db, where) => db.project.findMany({ where }));

/** For links from what can be seen by people who cannot see the project, such as a shared dataset. */
export async function visibleProject(context: Context, id: string | null): Promise<Project | null> {
  return id !== null && (await context.may("project:read", id)) ? loadProject(context, id) : null;
}

const countDatasets = groupLoader(
  async (db, ids) =>
    await db.dataset.groupBy({ by: "projectId", where: { projectId: { in: ids }, trashedAt: null }, _count: true }),
  (row) => row.projectId,
);

const countRuns = groupLoader(
  async (db, ids) =>
    await db.run.groupBy({ by: "projectId", where: { projectId: { in: ids }, trashedAt: null }, _count: true }),
  (row) => row.projectId,
);

export const ProjectType = builder.objectRef<Project>("Project").implement({
  description: "Datasets, and the runs and other work on them.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    description: t.exposeString("description", { description: "Plain text." }),
    team: t.field({
      type: TeamType,
      description: "The team that owns it.",
      resolve: ({ teamId }, _, context) => loadTeam(context, teamId),
    }),
    datasetCount: t.int({
      description: "Its datasets, but for those in the trash.",
      resolve: async ({ id }, _, context) => (await countDatasets(context, id))[0]?._count ?? 0,
    }),
    runCount: t.int({
      description: "Its runs, but for those in the trash.",
      resolve: async ({ id }, _, context) => (await countRuns(context, id))[0]?._count ?? 0,
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change it and add to it.",
      resolve: ({ id }, _, context) => context.may("project:edit", id),
    }),
    viewerCanManage: t.boolean({
      description: "Whether the caller may move it to the trash and back.",
      resolve: ({ id }, _, context) => context.may("project:manage", id),
    }),
    trashedAt: t.expose("trashedAt", { type: "DateTime", nullable: true, description: "When it went to the trash." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const ProjectConnection = connectionOf(ProjectType);

builder.queryFields((t) => ({
  project: t.field({
    type: ProjectType,
    description: "A project, even one in the trash.",
    args: { id: t.arg.id({ required: true, permission: "project:read", description: "The project." }) },
    resolve: (_, { id }, context) => loadProject(context, id),
  }),
  projects: t.field({
    type: ProjectConnection,
    access: "member",
    description: "The projects that the caller can see.",
    args: {
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      search: t.arg.string({ description: "Words in the name or the description." }),
      trashed: t.arg.boolean({ description: "List those in the trash instead." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { teamId, search, trashed, ...page }, { db, principal }) => {
      const where = {
        ...visibleProjects(principal),
        ...(teamId && { teamId }),
        ...inTrash(trashed),
        ...matching(search, ["name", "description"]),
      };
      return paginate<Project>(db.project, { where }, page);
    },
  }),
}));
