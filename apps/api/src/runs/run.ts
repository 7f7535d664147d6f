import type { HeldOut, Metrics } from "@aftershock/inference";
import { type DatasetVersion, type Epoch, isFinished, liveWorkers, type Run, waitingFor } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { DatasetVersionType, loadVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { groupLoader, onceLoader, rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadProject, ProjectType } from "../projects/project";
import { HeldOutMetricsType } from "./metrics";
import { DeviceType, StatusType } from "./status";

/** A run's report and metrics are large, so they are read only for the fields that need them. */
export type RunRow = Omit<Run, "report" | "metrics">;
export const WITHOUT_RESULTS = { omit: { report: true, metrics: true } } as const;

export const loadRun = rowLoader<RunRow>((db, where) => db.run.findMany({ where, ...WITHOUT_RESULTS }));
export const loadLiveWorkers = onceLoader(liveWorkers);

const loadMetrics = rowLoader((db, where) => db.run.findMany({ where, select: { id: true, metrics: true } }));
const loadEpochs = groupLoader(
  (db, ids) => db.epoch.findMany({ where: { runId: { in: ids } }, orderBy: { step: "asc" } }),
  (epoch) => epoch.runId,
);

/** The events that a run was trained on. A team that a dataset is no longer shared with is refused. */
export async function requireRunData(context: Context, run: RunRow): Promise<DatasetVersion> {
  await context.require("datasetVersion:read", run.datasetVersionId);
  return loadVersion(context, run.datasetVersionId);
}

const EpochType = builder.objectRef<Epoch>("Epoch").implement({
  description: "One finished epoch, or for a classical model one iteration of its solver.",
  fields: (t) => ({
    step: t.exposeInt("step", { description: "Counts from 1 through the whole run." }),
    epoch: t.exposeInt("epoch", { description: "Counts from 1, and may begin again at each stage." }),
    stage: t.exposeString("stage", { nullable: true, description: "What was being trained, where there are several." }),
    loss: t.exposeFloat("loss", { nullable: true, description: "The training objective per event." }),
    validationLogLikelihood: t.exposeFloat("validationLogLikelihood", {
      nullable: true,
      description: "In nats per event.",
    }),
  }),
});

export const RunType = builder.objectRef<RunRow>("Run");

RunType.implement({
  description: "One fit of one model to one dataset version.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    description: t.exposeString("description", { description: "Plain text." }),
    tags: t.exposeStringList("tags", { description: "Its tags." }),
    project: t.field({
      type: ProjectType,
      description: "Its project.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: "Its dataset, or null if that is another team's and the caller can no longer read it.",
      resolve: async ({ datasetId }, _, context) =>
        (await context.may("dataset:read", datasetId)) ? loadDatasetRow(context, datasetId) : null,
    }),
    datasetVersion: t.field({
      type: DatasetVersionType,
      nullable: true,
      description: "The version that it read. It is null when `dataset` is.",
      resolve: async ({ datasetId, datasetVersionId }, _, context) =>
        (await context.may("dataset:read", datasetId)) ? loadVersion(context, datasetVersionId) : null,
    }),
    model: t.exposeString("model", { description: "The model's name: see `models`." }),
    objective: t.exposeString("objective", { description: "The objective's name: see `objectives`." }),
    options: t.expose("options", { type: "JSON", description: "Every option, with the defaults filled in." }),
    seed: t.exposeInt("seed", { description: "Of its random numbers. The split does not depend on it." }),
    split: t.exposeString("split", { nullable: true, description: "Null for the dataset's own parts or the default." }),
    refit: t.exposeBoolean("refit", {
      description: "Whether its model is fitted again to all events. Its scores are those of the model before that.",
    }),
    ends: t.exposeBoolean("ends", { description: "Whether its model learns when sequences end." }),
    closingMarks: t.exposeStringList("closingMarks", { description: "The marks that it was told close a case." }),
    device: t.expose("device", { type: DeviceType, description: "What it asked to run on." }),
    initialRunId: t.exposeID("initialRunId", { nullable: true, description: "The run whose model it started from." }),
    status: t.expose("status", { type: StatusType, description: "How it stands." }),
    waitingFor: t.string({
      nullable: true,
      description: "What it is waiting for, as a sentence, if it is waiting.",
      resolve: async (run, _, context) =>
        isFinished(run.status) ? null : waitingFor(await loadLiveWorkers(context), run),
    }),
    epoch: t.exposeInt("epoch", { description: "The last epoch that it finished." }),
    maxEpochs: t.exposeInt("maxEpochs", { nullable: true, description: "The most epochs that it can take." }),
    stage: t.exposeString("stage", { nullable: true, description: "What it is doing now." }),
    epochs: t.field({
      type: [EpochType],
      description: "Its learning curve.",
      args: { afterStep: t.arg.int({ description: "Only the epochs after this step." }) },
      resolve: async ({ id }, { afterStep }, context) =>
        (await loadEpochs(context, id)).filter(({ step }) => step > (afterStep ?? 0)),
    }),
    stoppedEarly: t.exposeBoolean("stoppedEarly", { description: "Whether its sweep cancelled it as a weak trial." }),
    error: t.exposeString("error", { nullable: true, description: "Why it failed." }),
    warnings: t.exposeStringList("warnings", { description: "What to know when reading its results." }),
    validationLogLikelihood: t.exposeFloat("validationLogLikelihood", {
      nullable: true,
      description: "In nats per event: the best so far while it trains, then the final one.",
    }),
    testLogLikelihood: t.exposeFloat("testLogLikelihood", { nullable: true, description: "In nats per event." }),
    metrics: t.field({
      type: HeldOutMetricsType,
      nullable: true,
      description: "Its scores, once it has succeeded.",
      resolve: async ({ id }, _, context) => (await loadMetrics(context, id)).metrics as HeldOut<Metrics> | null,
    }),
    backend: t.exposeString("backend", { nullable: true, description: "What it computed on, such as `native`." }),
    productVersion: t.exposeString("productVersion", { nullable: true, description: "The release that ran it." }),
    seconds: t.exposeFloat("seconds", { nullable: true, description: "How long the fit took." }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change, cancel, repeat and comment on it.",
      resolve: ({ id }, _, context) => context.may("run:edit", id),
    }),
    viewerCanRestore: t.boolean({
      description: "Whether the caller may move it to the trash and back.",
      resolve: ({ id }, _, context) => context.may("run:restore", id),
    }),
    viewerCanManage: t.boolean({
      description: "Whether the caller may delete it for good.",
      resolve: ({ id }, _, context) => context.may("run:manage", id),
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who started it, or null if a schedule did.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was accepted." }),
    startedAt: t.expose("startedAt", { type: "DateTime", nullable: true, description: "When a worker first took it." }),
    finishedAt: t.expose("finishedAt", { type: "DateTime", nullable: true, description: "When it ended." }),
    trashedAt: t.expose("trashedAt", { type: "DateTime", nullable: true, description: "When it went to the trash." }),
  }),
});

builder.queryField("run", (t) =>
  t.field({
    type: RunType,
    description: "A run, even one in the trash.",
    args: { id: t.arg.id({ required: true, permission: "run:read", description: "The run." }) },
    resolve: (_, { id }, context) => loadRun(context, id),
  }),
);

builder.subscriptionField("runUpdated", (t) =>
  t.field({
    type: RunType,
    description: "A run as it stands now, and after each epoch or other change until it ends.",
    args: { id: t.arg.id({ required: true, permission: "run:read", description: "The run." }) },
    subscribe: (_, { id }, context) =>
      watch(
        context,
        id,
        () => context.db.run.findUniqueOrThrow({ where: { id }, ...WITHOUT_RESULTS }),
        ({ status }) => isFinished(status),
      ),
    resolve: (run) => run,
  }),
);
