import { type Monitor, MonitorState } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { DatasetType } from "../datasets/dataset";
import { visibleDataset } from "../datasets/visibility";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects, matching } from "../graphql/filters";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadProject, ProjectType } from "../projects/project";
import { SETTING_FIELDS } from "./monitor-settings";
import { latestAlarms, outlookOf, viewsOfMonitor } from "./monitor-views";

export const loadMonitor = rowLoader((db, where) => db.monitor.findMany({ where }));
const loadLatestAlarms = groupLoader(latestAlarms, (alarm) => alarm.monitorId);
const loadUnacknowledged = groupLoader(
  (db, ids) =>
    db.alarm.findMany({ where: { monitorId: { in: ids }, acknowledgedAt: null }, select: { monitorId: true } }),
  (alarm) => alarm.monitorId,
);

const MonitorStateType = builder.enumType("MonitorState", {
  description: "How a monitor stands.",
  values: {
    [MonitorState.LEARNING]: { description: "It has not been checked yet, or its dataset has too few events." },
    [MonitorState.WATCHING]: { description: "Nothing is unusual at present." },
    [MonitorState.ALARMED]: { description: "An episode is going on, whether or not its alarm is acknowledged." },
    [MonitorState.FAILED]: { description: "It cannot watch, for the reason in `message`. It keeps trying." },
    PAUSED: { description: "It has been paused." },
  },
});

export const MonitorType = builder.objectRef<Monitor>("Monitor");
MonitorType.implement({
  description: "Watches a dataset for surges, drops and changes of mix, as events arrive and as time passes with none.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: SETTING_FIELDS.name }),
    paused: t.exposeBoolean("paused", { description: SETTING_FIELDS.paused }),
    falseAlarmsPerYear: t.exposeFloat("falseAlarmsPerYear", { description: SETTING_FIELDS.falseAlarmsPerYear }),
    delaySeconds: t.exposeInt("delaySeconds", { description: SETTING_FIELDS.delaySeconds }),
    state: t.field({
      type: MonitorStateType,
      description: "How it stands.",
      resolve: ({ paused, state }) => (paused ? "PAUSED" : state),
    }),
    message: t.exposeString("message", { nullable: true, description: "Why it is not watching." }),
    checkedAt: t.expose("checkedAt", {
      type: "DateTime",
      nullable: true,
      description: "When a check was last stored. That is at least every half minute while a server runs it.",
    }),
    openAlarmCount: t.int({
      description: "How many of its alarms nobody has acknowledged.",
      resolve: async ({ id }, _, context) => (await loadUnacknowledged(context, id)).length,
    }),
    notes: t.stringList({
      description: "What it allows for.",
      resolve: (monitor) => outlookOf(monitor)?.notes ?? [],
    }),
    warnings: t.stringList({
      description: "What it cannot tell.",
      resolve: (monitor) => outlookOf(monitor)?.warnings ?? [],
    }),
    views: t.field({
      type: "JSON",
      description: "How it stands, the latest events against what was expected, and its latest alarms, as data.",
      resolve: async (monitor, _, context) => viewsOfMonitor(monitor, await loadLatestAlarms(context, monitor.id)),
    }),
    project: t.field({
      type: ProjectType,
      description: "The project that it lies in, whose people and channels hear of its alarms.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: "The dataset that it watches. Null if it is no longer shared.",
      resolve: ({ datasetId }, _, context) => visibleDataset(context, datasetId),
    }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who created it.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change it and acknowledge its alarms.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const MonitorConnection = connectionOf(MonitorType);

builder.queryFields((t) => ({
  monitor: t.field({
    type: MonitorType,
    description: "A monitor.",
    args: { id: t.arg.id({ required: true, permission: "monitor:read", description: "The monitor." }) },
    resolve: (_, { id }, context) => loadMonitor(context, id),
  }),
  monitors: t.field({
    type: MonitorConnection,
    access: "member",
    description: "The monitors that the caller can see.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      search: t.arg.string({ description: "Words in the name." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, datasetId, search, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId, teamId }),
        ...given({ datasetId }),
        ...matching(search, ["name"]),
      };
      return paginate<Monitor>(context.db.monitor, { where }, page);
    },
  }),
}));

builder.subscriptionField("monitorUpdated", (t) =>
  t.field({
    type: MonitorType,
    description: "A monitor as it stands, and again after each stored check and each change to it or its alarms.",
    args: { id: t.arg.id({ required: true, permission: "monitor:read", description: "The monitor." }) },
    subscribe: (_, { id }, context) => watch(context, id, async () => id),
    resolve: (_, { id }, context) => loadMonitor(context, id),
  }),
);
