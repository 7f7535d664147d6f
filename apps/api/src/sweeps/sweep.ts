import type { Search, SearchDimension } from "@aftershock/questions";
import { isFinished, type Sweep } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { DatasetVersionType } from "../datasets/dataset-version";
import { visibleVersion } from "../datasets/visibility";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { inProjects, matching } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadProject, ProjectType } from "../projects/project";
import { RunType } from "../runs/run";
import { StatusType } from "../runs/status";

const loadSweep = rowLoader((db, where) => db.sweep.findMany({ where }));
const loadTrials = groupLoader(
  (db, ids) => db.run.findMany({ where: { sweepId: { in: ids } }, omit: { report: true }, orderBy: { id: "asc" } }),
  (run) => run.sweepId,
);

export const StrategyType = builder.enumType("SweepStrategy", {
  description: "How a sweep chooses its combinations of options.",
  values: {
    GRID: { value: "grid" as Search["strategy"], description: "Every combination of the listed values." },
    RANDOM: { value: "random" as Search["strategy"], description: "Independent draws from lists and ranges." },
  },
});

export const DIMENSION_FIELDS: Record<keyof SearchDimension, string> = {
  name: "The option's name.",
  values: "The values to try.",
  min: "In place of `values`, for a random search: the least value.",
  max: "The greatest value.",
  log: "Whether draws are even in the logarithm.",
};

const DimensionType = builder.objectRef<SearchDimension>("SweepDimension").implement({
  description: "An option that a sweep varies.",
  fields: (t) => ({
    name: t.exposeString("name", { description: DIMENSION_FIELDS.name }),
    values: t.field({
      type: ["JSON"],
      nullable: true,
      description: DIMENSION_FIELDS.values,
      resolve: ({ values }) => values,
    }),
    min: t.exposeFloat("min", { nullable: true, description: DIMENSION_FIELDS.min }),
    max: t.exposeFloat("max", { nullable: true, description: DIMENSION_FIELDS.max }),
    log: t.boolean({ description: DIMENSION_FIELDS.log, resolve: ({ log }) => log ?? false }),
  }),
});

function searchOf(sweep: Sweep): Search {
  return sweep.search as Search;
}

export const SweepType = builder.objectRef<Sweep>("Sweep");
SweepType.implement({
  description: "A search over a model's options and seeds. Each trial is a run.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    model: t.exposeString("model", { description: "The model that it trains." }),
    status: t.expose("status", { type: StatusType, description: "It has failed only if no trial succeeded." }),
    strategy: t.field({
      type: StrategyType,
      description: "How it chose its trials.",
      resolve: (sweep) => searchOf(sweep).strategy,
    }),
    dimensions: t.field({
      type: [DimensionType],
      description: "What it varies.",
      resolve: (sweep) => searchOf(sweep).dimensions,
    }),
    seeds: t.intList({
      description: "Each combination is trained once with each.",
      resolve: (sweep) => searchOf(sweep).seeds,
    }),
    concurrency: t.exposeInt("concurrency", { description: "The most trials that run at once." }),
    stopWeakAfter: t.exposeInt("stopWeakAfter", {
      nullable: true,
      description: "The epoch from which weak trials are stopped.",
    }),
    trials: t.field({
      type: [RunType],
      description: "Its runs, in the order in which they start.",
      resolve: ({ id }, _, context) => loadTrials(context, id),
    }),
    trialCount: t.int({
      description: "How many trials it has.",
      resolve: async ({ id }, _, context) => (await loadTrials(context, id)).length,
    }),
    finishedCount: t.int({
      description: "How many of them have ended, in any way.",
      resolve: async ({ id }, _, context) =>
        (await loadTrials(context, id)).filter(({ status }) => isFinished(status)).length,
    }),
    best: t.field({
      type: RunType,
      nullable: true,
      description: "Of the trials that have succeeded, the one with the highest validation log-likelihood.",
      resolve: async ({ id }, _, context) =>
        (await loadTrials(context, id))
          .filter((run) => run.status === "SUCCEEDED" && run.validationLogLikelihood !== null)
          .sort((a, b) => Number(b.validationLogLikelihood) - Number(a.validationLogLikelihood))[0],
    }),
    project: t.field({
      type: ProjectType,
      description: "The project that it lies in.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    datasetVersion: t.field({
      type: DatasetVersionType,
      nullable: true,
      description: "What every trial trains on. Null if it is no longer shared.",
      resolve: ({ datasetVersionId }, _, context) => visibleVersion(context, datasetVersionId),
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who started it.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may cancel it.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was accepted." }),
    finishedAt: t.expose("finishedAt", { type: "DateTime", nullable: true, description: "When it ended." }),
  }),
});

builder.objectField(RunType, "sweep", (t) =>
  t.field({
    type: SweepType,
    nullable: true,
    description: "The sweep that it is a trial of.",
    resolve: ({ sweepId }, _, context) => (sweepId ? loadSweep(context, sweepId) : null),
  }),
);

const SweepConnection = connectionOf(SweepType);

builder.queryFields((t) => ({
  sweep: t.field({
    type: SweepType,
    description: "A sweep.",
    args: { id: t.arg.id({ required: true, permission: "sweep:read", description: "The sweep." }) },
    resolve: (_, { id }, context) => loadSweep(context, id),
  }),
  sweeps: t.field({
    type: SweepConnection,
    access: "member",
    description: "The sweeps that the caller can see.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      statuses: t.arg({ type: [StatusType], description: "Only those in one of these states." }),
      search: t.arg.string({ description: "Words in the name or the model." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, datasetId, statuses, search, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId, teamId }),
        ...(datasetId && { datasetVersion: { datasetId } }),
        ...(statuses && { status: { in: statuses } }),
        ...matching(search, ["name", "model"]),
      };
      return paginate<Sweep>(context.db.sweep, { where }, page);
    },
  }),
}));

builder.subscriptionField("sweepUpdated", (t) =>
  t.field({
    type: SweepType,
    description: "A sweep as it stands, and again whenever it or a trial changes, until it ends.",
    args: { id: t.arg.id({ required: true, permission: "sweep:read", description: "The sweep." }) },
    subscribe: (_, { id }, context) => {
      const read = (): Promise<Sweep> => context.db.sweep.findUniqueOrThrow({ where: { id } });
      return watch(context, id, read, (sweep) => isFinished(sweep.status));
    },
    resolve: (sweep) => sweep,
  }),
);
