import { dueTimes, type Retrain, type Schedule, tasksOf } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { DatasetType } from "../datasets/dataset";
import { visibleDataset } from "../datasets/visibility";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects, matching } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadNamedModel, NamedModelType } from "../named-models/named-model";
import { loadProject, ProjectType } from "../projects/project";
import { DeviceType } from "../runs/status";
import { obstacleOf } from "./obstacle";

const MOST_NEXT_FIRINGS = 20;

export const loadSchedule = rowLoader((db, where) => db.schedule.findMany({ where }));

export const RETRAIN_FIELDS: Record<keyof Retrain, string> = {
  model: "The model to train.",
  objective: "The training objective.",
  options: "The model's options.",
  seed: "The seed of each run.",
  device: "The queue that its runs wait in.",
  warmStart: "Whether training starts from the current model's weights.",
  refit: "Whether each candidate is fitted again to all events once it has been scored.",
  holdoutShare: "The share of the new events, latest first, on which the candidate and the current model are scored.",
  minimumNewEvents: "With fewer events than this that the current model has not seen, there is no training.",
  minimumGain:
    "By how much the candidate must beat the current model to be promoted: nats per event, or in a backtest the share of the current model's loss.",
  promoteBy: "What the two models are compared by.",
  backtestHorizon:
    "The horizon of the backtest's forecasts. By default that of the schedule's forecast, but at most a tenth of the held-out time.",
};

export const PromotionType = builder.enumType("PromotionMeasure", {
  description: "How a candidate is compared with the current model, on recent events that neither trained on.",
  values: {
    LIKELIHOOD: { description: "By the log-likelihood per event." },
    BACKTEST: { description: "By the error of forecasts of the count." },
  },
});

const RetrainType = builder.objectRef<Retrain>("Retrain").implement({
  description: "How a schedule trains a candidate, and when the candidate becomes current.",
  fields: (t) => ({
    model: t.exposeString("model", { description: RETRAIN_FIELDS.model }),
    objective: t.exposeString("objective", { description: RETRAIN_FIELDS.objective }),
    options: t.expose("options", { type: "JSON", description: RETRAIN_FIELDS.options }),
    seed: t.exposeInt("seed", { description: RETRAIN_FIELDS.seed }),
    device: t.expose("device", { type: DeviceType, description: RETRAIN_FIELDS.device }),
    warmStart: t.exposeBoolean("warmStart", { description: RETRAIN_FIELDS.warmStart }),
    refit: t.boolean({ description: RETRAIN_FIELDS.refit, resolve: ({ refit }) => refit ?? false }),
    holdoutShare: t.exposeFloat("holdoutShare", { description: RETRAIN_FIELDS.holdoutShare }),
    minimumNewEvents: t.exposeInt("minimumNewEvents", { description: RETRAIN_FIELDS.minimumNewEvents }),
    minimumGain: t.exposeFloat("minimumGain", { description: RETRAIN_FIELDS.minimumGain }),
    promoteBy: t.field({
      type: PromotionType,
      description: RETRAIN_FIELDS.promoteBy,
      resolve: ({ promoteBy }) => promoteBy ?? "LIKELIHOOD",
    }),
    backtestHorizon: t.exposeFloat("backtestHorizon", { nullable: true, description: RETRAIN_FIELDS.backtestHorizon }),
  }),
});

function refreshInput(schedule: Schedule, kind: string): unknown {
  return tasksOf(schedule).refresh.find((job) => job.kind === kind)?.input;
}

export const ScheduleType = builder.objectRef<Schedule>("Schedule");
ScheduleType.implement({
  description: "Retrains a named model, or refreshes a forecast or a change-point search, as a dataset grows.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "Its name." }),
    cron: t.exposeString("cron", { nullable: true, description: "When it fires, as five cron fields." }),
    intervalSeconds: t.exposeInt("intervalSeconds", {
      nullable: true,
      description: "How often it fires, if not by cron.",
    }),
    timeZone: t.exposeString("timeZone", { description: "The zone in which `cron` is read." }),
    paused: t.exposeBoolean("paused", { description: "A paused schedule fires only when asked to." }),
    obstacle: t.string({
      nullable: true,
      description: "Why it cannot fire, such as that its dataset is in the trash. Null if it can.",
      resolve: (schedule, _, context) => obstacleOf(context, schedule),
    }),
    nextFirings: t.field({
      type: ["DateTime"],
      description: "When it is next due. Empty while it is paused or has an `obstacle`.",
      args: { count: t.arg.int({ defaultValue: 5, description: `How many, at most ${MOST_NEXT_FIRINGS}.` }) },
      resolve: async (schedule, { count }, context) =>
        schedule.paused || (await obstacleOf(context, schedule))
          ? []
          : dueTimes(schedule, new Date(), Math.max(0, Math.min(count ?? 5, MOST_NEXT_FIRINGS))),
    }),
    retrain: t.field({
      type: RetrainType,
      nullable: true,
      description: "How it retrains, if it does.",
      resolve: (schedule) => tasksOf(schedule).retrain,
    }),
    forecast: t.field({
      type: "JSON",
      nullable: true,
      description: "The input of the forecast that it refreshes, if any.",
      resolve: (schedule) => refreshInput(schedule, "forecast"),
    }),
    changePoints: t.field({
      type: "JSON",
      nullable: true,
      description: "The input of the change-point search that it refreshes, if any.",
      resolve: (schedule) => refreshInput(schedule, "changepoints"),
    }),
    project: t.field({
      type: ProjectType,
      description: "The project that it lies in.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: "The dataset whose newest version each firing takes. Null if it is no longer shared.",
      resolve: ({ datasetId }, _, context) => visibleDataset(context, datasetId),
    }),
    namedModel: t.field({
      type: NamedModelType,
      nullable: true,
      description: "The named model that it retrains and forecasts with.",
      resolve: ({ namedModelId }, _, context) => (namedModelId ? loadNamedModel(context, namedModelId) : null),
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who created it.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change, pause and run it.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const ScheduleConnection = connectionOf(ScheduleType);

builder.queryFields((t) => ({
  schedule: t.field({
    type: ScheduleType,
    description: "A schedule.",
    args: { id: t.arg.id({ required: true, permission: "schedule:read", description: "The schedule." }) },
    resolve: (_, { id }, context) => loadSchedule(context, id),
  }),
  schedules: t.field({
    type: ScheduleConnection,
    access: "member",
    description: "The schedules that the caller can see.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      namedModelId: t.arg.id({ permission: "namedModel:read", description: "Only those of this named model." }),
      paused: t.arg.boolean({ description: "Only those that are, or are not, paused." }),
      search: t.arg.string({ description: "Words in the name." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, datasetId, namedModelId, paused, search, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId, teamId }),
        ...given({ datasetId, namedModelId, paused }),
        ...matching(search, ["name"]),
      };
      return paginate<Schedule>(context.db.schedule, { where }, page);
    },
  }),
}));

builder.subscriptionField("scheduleUpdated", (t) =>
  t.field({
    type: ScheduleType,
    description: "A schedule as it stands, and again whenever it or one of its firings changes.",
    args: { id: t.arg.id({ required: true, permission: "schedule:read", description: "The schedule." }) },
    subscribe: (_, { id }, context) => watch(context, id, () => context.db.schedule.findUnique({ where: { id } })),
    resolve: (_, { id }, context) => loadSchedule(context, id),
  }),
);
