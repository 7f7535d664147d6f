import type { Firing, Prisma } from "@aftershock/store";
import { DatasetVersionType } from "../datasets/dataset-version";
import { visibleVersion } from "../datasets/visibility";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { groupLoader } from "../graphql/loaders";
import { JobType, WITHOUT_RESULT } from "../jobs/job";
import { loadRun, RunType } from "../runs/run";
import { StatusType } from "../runs/status";
import { ScheduleType } from "./schedule";

const loadJobs = groupLoader(
  (db, ids) => db.job.findMany({ where: { firingId: { in: ids } }, omit: WITHOUT_RESULT, orderBy: { id: "asc" } }),
  (job) => job.firingId,
);

const loadLastFiring = groupLoader(
  (db, ids) => db.$queryRaw<Firing[]>`
    SELECT DISTINCT ON ("scheduleId") * FROM "Firing" WHERE "scheduleId" = ANY(${ids}) ORDER BY "scheduleId", "createdAt" DESC`,
  (firing) => firing.scheduleId,
);

const FiringOutcomeType = builder.enumType("FiringOutcome", {
  description: "What came of a firing.",
  values: {
    SKIPPED: { description: "There was nothing new, or too little." },
    PROMOTED: { description: "The candidate became the current model." },
    KEPT: { description: "The candidate was not better, and the current model stays." },
    REFRESHED: { description: "Its jobs ran, with no training." },
  },
});

export const FiringType = builder.objectRef<Firing>("Firing").implement({
  description: "One time that a schedule fired. Of those that were skipped, the last 100 are kept.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    manual: t.exposeBoolean("manual", { description: "Whether someone asked for it, as opposed to its falling due." }),
    status: t.expose("status", { type: StatusType, description: "How far it has come." }),
    outcome: t.expose("outcome", { type: FiringOutcomeType, nullable: true, description: "What came of it." }),
    message: t.exposeString("message", { nullable: true, description: "Why, in a sentence or two." }),
    candidateScore: t.exposeFloat("candidateScore", {
      nullable: true,
      description: "The candidate's log-likelihood per event on recent events that neither model trained on.",
    }),
    currentScore: t.exposeFloat("currentScore", {
      nullable: true,
      description: "The same for the model that was current.",
    }),
    scoredEvents: t.exposeInt("scoredEvents", { nullable: true, description: "How many events those were." }),
    candidateLoss: t.exposeFloat("candidateLoss", {
      nullable: true,
      description:
        "Where promotion goes by backtest, the CRPS of the candidate's forecasts, in events. Lower is better.",
    }),
    currentLoss: t.exposeFloat("currentLoss", {
      nullable: true,
      description: "The same for the model that was current.",
    }),
    silentSince: t.expose("silentSince", {
      type: "DateTime",
      nullable: true,
      description: "Set if the dataset had been quiet for unusually long, as when its feed has stopped: since when.",
    }),
    datasetVersion: t.field({
      type: DatasetVersionType,
      nullable: true,
      description: "The version that it took.",
      resolve: ({ datasetVersionId }, _, context) =>
        datasetVersionId ? visibleVersion(context, datasetVersionId) : null,
    }),
    run: t.field({
      type: RunType,
      nullable: true,
      description: "The run of its candidate.",
      resolve: ({ runId }, _, context) => (runId ? loadRun(context, runId) : null),
    }),
    jobs: t.field({
      type: [JobType],
      description: "The scoring of the current model, and what it refreshed.",
      resolve: ({ id }, _, context) => loadJobs(context, id),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it fired." }),
    finishedAt: t.expose("finishedAt", { type: "DateTime", nullable: true, description: "When it ended." }),
  }),
});

builder.objectField(ScheduleType, "lastFiring", (t) =>
  t.field({
    type: FiringType,
    nullable: true,
    description: "Its latest firing. `firings` lists them all.",
    resolve: async ({ id }, _, context) => (await loadLastFiring(context, id))[0],
  }),
);

const FiringConnection = connectionOf(FiringType);

builder.queryField("firings", (t) =>
  t.field({
    type: FiringConnection,
    description: "A schedule's firings, the newest first.",
    args: {
      scheduleId: t.arg.id({ required: true, permission: "schedule:read", description: "The schedule." }),
      outcome: t.arg({ type: [FiringOutcomeType], description: "Only those with one of these outcomes." }),
      skipped: t.arg.boolean({ description: "Only those that were, or were not, skipped." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { scheduleId, outcome, skipped, ...page }, { db }) => {
      const where: Prisma.FiringWhereInput = {
        scheduleId,
        ...(outcome && { outcome: { in: outcome } }),
        ...(skipped === true && { AND: { outcome: "SKIPPED" } }),
        ...(skipped === false && { AND: { OR: [{ outcome: null }, { outcome: { not: "SKIPPED" } }] } }),
      };
      return paginate<Firing>(db.firing, { where }, page);
    },
  }),
);
