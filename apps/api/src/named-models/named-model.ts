import type { ModelVersion, NamedModel } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects, matching } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadProject, ProjectType } from "../projects/project";
import { loadRun, RunType } from "../runs/run";

export const loadNamedModel = rowLoader((db, where) => db.namedModel.findMany({ where }));
const loadVersion = rowLoader((db, where) => db.modelVersion.findMany({ where }));
const countVersions = groupLoader(
  async (db, ids) =>
    await db.modelVersion.groupBy({ by: "namedModelId", where: { namedModelId: { in: ids } }, _count: true }),
  (row) => row.namedModelId,
);
const loadVersionsOfRun = groupLoader(
  (db, ids) => db.modelVersion.findMany({ where: { runId: { in: ids } }, orderBy: { id: "asc" } }),
  (version) => version.runId,
);

export const NamedModelType = builder.objectRef<NamedModel>("NamedModel");

export const ModelVersionType = builder.objectRef<ModelVersion>("ModelVersion").implement({
  description: "A run's model, under a name and a number.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    number: t.exposeInt("number", { description: "Counts from 1 within its named model." }),
    note: t.exposeString("note", { description: "Why it was added, or how it compared." }),
    isCurrent: t.boolean({
      description: "Whether it is its named model's `current`.",
      resolve: async ({ id, namedModelId }, _, context) =>
        (await loadNamedModel(context, namedModelId)).currentId === id,
    }),
    namedModel: t.field({
      type: NamedModelType,
      description: "What it is a version of.",
      resolve: ({ namedModelId }, _, context) => loadNamedModel(context, namedModelId),
    }),
    run: t.field({
      type: RunType,
      description: "The run that trained it, which has its metrics and predictions.",
      resolve: ({ runId }, _, context) => loadRun(context, runId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was added." }),
    promotedAt: t.expose("promotedAt", { type: "DateTime", nullable: true, description: "When it was last promoted." }),
  }),
});

NamedModelType.implement({
  description: "A name for a line of models. Scripts predict with `current.run`, whichever version that is.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Unique in its project." }),
    description: t.exposeString("description", { description: "Plain text." }),
    project: t.field({
      type: ProjectType,
      description: "The project that it lies in.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    current: t.field({
      type: ModelVersionType,
      nullable: true,
      description: "The version in use. Null until one is promoted.",
      resolve: ({ currentId }, _, context) => (currentId ? loadVersion(context, currentId) : null),
    }),
    previous: t.field({
      type: ModelVersionType,
      nullable: true,
      description: "The version that a rollback would make current.",
      resolve: async ({ currentId }, _, context) => {
        const replacedId = currentId && (await loadVersion(context, currentId)).replacedId;
        return replacedId ? loadVersion(context, replacedId) : null;
      },
    }),
    versionCount: t.int({
      description: "How many versions it has. `modelVersions` lists them.",
      resolve: async ({ id }, _, context) => (await countVersions(context, id))[0]?._count ?? 0,
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may add, promote and roll back its versions.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

builder.objectField(RunType, "modelVersions", (t) =>
  t.field({
    type: [ModelVersionType],
    description: "The versions of named models that it is.",
    resolve: ({ id }, _, context) => loadVersionsOfRun(context, id),
  }),
);

const NamedModelConnection = connectionOf(NamedModelType);
const ModelVersionConnection = connectionOf(ModelVersionType);

builder.queryFields((t) => ({
  namedModel: t.field({
    type: NamedModelType,
    description: "A named model.",
    args: { id: t.arg.id({ required: true, permission: "namedModel:read", description: "The named model." }) },
    resolve: (_, { id }, context) => loadNamedModel(context, id),
  }),
  namedModels: t.field({
    type: NamedModelConnection,
    access: "member",
    description: "The named models that the caller can see.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      name: t.arg.string({ description: "Only those with exactly this name." }),
      search: t.arg.string({ description: "Words in the name or the description." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, name, search, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId, teamId }),
        ...given({ name }),
        ...matching(search, ["name", "description"]),
      };
      return paginate<NamedModel>(context.db.namedModel, { where }, page);
    },
  }),
  modelVersions: t.field({
    type: ModelVersionConnection,
    description: "A named model's versions, the newest first.",
    args: {
      namedModelId: t.arg.id({ required: true, permission: "namedModel:read", description: "The named model." }),
      number: t.arg.int({ description: "Only the version with this number." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { namedModelId, number, ...page }, { db }) =>
      paginate<ModelVersion>(db.modelVersion, { where: { namedModelId, ...given({ number }) } }, page),
  }),
}));

builder.subscriptionField("namedModelUpdated", (t) =>
  t.field({
    type: NamedModelType,
    description: "A named model as it stands, and again whenever a version is added or becomes current.",
    args: { id: t.arg.id({ required: true, permission: "namedModel:read", description: "The named model." }) },
    subscribe: (_, { id }, context) => watch(context, id, async () => id),
    resolve: (_, { id }, context) => loadNamedModel(context, id),
  }),
);
