import { viewsOf } from "@aftershock/questions";
import { isFinished, type Job, type JobFile, waitingFor } from "@aftershock/store";
import type { OutputType } from "@pothos/core";
import { loadActor, UserType } from "../accounts/user";
import { DatasetVersionType } from "../datasets/dataset-version";
import { visibleVersion } from "../datasets/visibility";
import { builder, type Types } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { defineDownload } from "../http/download";
import { loadProject, ProjectType } from "../projects/project";
import { loadLiveWorkers, loadRun, RunType } from "../runs/run";
import { StatusType } from "../runs/status";

/** A result may be large, so it is read only when it is asked for. */
export type JobRow = Omit<Job, "result">;
export const WITHOUT_RESULT = { result: true } as const;

export const loadJob = rowLoader((db, where) => db.job.findMany({ where, omit: WITHOUT_RESULT }));
const loadResult = rowLoader((db, where) => db.job.findMany({ where, select: { id: true, result: true } }));
const loadFiles = groupLoader(
  (db, ids) => db.jobFile.findMany({ where: { jobId: { in: ids } }, omit: { bytes: true }, orderBy: { name: "asc" } }),
  (file) => file.jobId,
);

const fileUrl = defineDownload({
  collection: "jobs",
  permission: "job:read",
  open: async ({ id, file: name }, context) => {
    if (name === "result.json") {
      const { result } = await loadResult(context, id);
      return result === null ? undefined : { name, contentType: "application/json", content: JSON.stringify(result) };
    }
    const file = await context.db.jobFile.findUnique({ where: { jobId_name: { jobId: id, name } } });
    return file ? { name, contentType: file.contentType, content: file.bytes } : undefined;
  },
});

const JobFileType = builder.objectRef<Omit<JobFile, "bytes">>("JobFile").implement({
  description: "A file that a job made.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its name, such as `forecast.csv`." }),
    contentType: t.exposeString("contentType", { description: "Its media type." }),
    size: t.exposeInt("size", { description: "In bytes." }),
    url: t.string({
      description: "Where to download it, with the same session or token.",
      resolve: ({ jobId, name }, _, context) => fileUrl(context, jobId, name),
    }),
  }),
});

export const JobType = builder.objectRef<JobRow>("Job");
JobType.implement({
  description: "Long work other than training, such as a forecast. Workers share out its parts.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    kind: t.exposeString("kind", { description: "What it computes, such as `forecast`, `simulate` or `evaluate`." }),
    input: t.expose("input", {
      type: "JSON",
      description: "What was asked for. Times are numbers on the data's clock.",
    }),
    seed: t.exposeInt("seed", {
      description: "The same input and seed give the same result on any number of workers.",
    }),
    status: t.expose("status", { type: StatusType, description: "How far it has come." }),
    progress: t.exposeFloat("progress", { description: "From 0 to 1." }),
    stage: t.exposeString("stage", { nullable: true, description: "What it is doing, if it has several stages." }),
    waitingFor: t.string({
      nullable: true,
      description: "Why it is not making progress, as a sentence.",
      resolve: async ({ status, runId }, _, context) => {
        if (isFinished(status)) return null;
        if (runId && !isFinished((await loadRun(context, runId)).status))
          return "Waiting for its run to finish training.";
        return waitingFor(await loadLiveWorkers(context), { status, device: "CPU" });
      },
    }),
    error: t.exposeString("error", { nullable: true, description: "Why it failed." }),
    warnings: t.exposeStringList("warnings", { description: "What its reader should know." }),
    result: t.field({
      type: "JSON",
      nullable: true,
      description: "The whole result, once it has succeeded. Each kind also has a typed field of its own.",
      resolve: async ({ id }, _, context) => (await loadResult(context, id)).result,
    }),
    views: t.field({
      type: "JSON",
      nullable: true,
      description: "The result's sentences, tables and figures as data, once it has succeeded.",
      resolve: async ({ id, kind }, _, context) => {
        const { result } = await loadResult(context, id);
        return result === null ? null : viewsOf(kind, result);
      },
    }),
    resultUrl: t.string({
      nullable: true,
      description: "Where to download the result as JSON, once it has succeeded.",
      resolve: ({ id, status }, _, context) => (status === "SUCCEEDED" ? fileUrl(context, id, "result.json") : null),
    }),
    files: t.field({
      type: [JobFileType],
      description: "What it made.",
      resolve: ({ id }, _, context) => loadFiles(context, id),
    }),
    project: t.field({
      type: ProjectType,
      description: "The project that it lies in.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    run: t.field({
      type: RunType,
      nullable: true,
      description: "The run whose model it uses.",
      resolve: ({ runId }, _, context) => (runId ? loadRun(context, runId) : null),
    }),
    datasetVersion: t.field({
      type: DatasetVersionType,
      nullable: true,
      description: "The events that it reads, if it reads any and the caller may still see them.",
      resolve: ({ datasetVersionId }, _, context) =>
        datasetVersionId ? visibleVersion(context, datasetVersionId) : null,
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who started it. Null if a schedule did.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may cancel or delete it.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was accepted." }),
    startedAt: t.expose("startedAt", { type: "DateTime", nullable: true, description: "When a worker first took it." }),
    finishedAt: t.expose("finishedAt", { type: "DateTime", nullable: true, description: "When it ended." }),
  }),
});

/** Adds a typed field to `Job` for the results of one kind. It is null for other kinds, and until the job succeeds. */
export function jobResultField(name: string, kind: string, type: OutputType<Types>): void {
  builder.objectField(JobType, name, (t) =>
    t.field({
      type,
      nullable: true,
      description: `The result, once a job of the kind \`${kind}\` has succeeded.`,
      resolve: async (job, _, context) =>
        (job.kind === kind ? (await loadResult(context, job.id)).result : null) as never,
    }),
  );
}

const JobConnection = connectionOf(JobType);

builder.queryFields((t) => ({
  job: t.field({
    type: JobType,
    description: "A job.",
    args: { id: t.arg.id({ required: true, permission: "job:read", description: "The job." }) },
    resolve: (_, { id }, context) => loadJob(context, id),
  }),
  jobs: t.field({
    type: JobConnection,
    access: "member",
    description: "The jobs that the caller can see, the newest first.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      runId: t.arg.id({ permission: "run:read", description: "Only those that use this run's model." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those that read this dataset." }),
      kind: t.arg.string({ description: "Only those of this kind." }),
      statuses: t.arg({ type: [StatusType], description: "Only those in one of these states." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, runId, datasetId, kind, statuses, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId, teamId }),
        ...given({ runId, kind }),
        ...(datasetId && { datasetVersion: { datasetId } }),
        ...(statuses && { status: { in: statuses } }),
      };
      return paginate<JobRow>(context.db.job, { where, omit: WITHOUT_RESULT }, page);
    },
  }),
}));

builder.subscriptionField("jobUpdated", (t) =>
  t.field({
    type: JobType,
    description: "A job as it stands, and again after each change, until it ends.",
    args: { id: t.arg.id({ required: true, permission: "job:read", description: "The job." }) },
    subscribe: (_, { id }, context) => {
      const read = (): Promise<JobRow> => context.db.job.findUniqueOrThrow({ where: { id }, omit: WITHOUT_RESULT });
      return watch(context, id, read, (job) => isFinished(job.status));
    },
    resolve: (job) => job,
  }),
);
