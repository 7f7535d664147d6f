import { ALARM_FIELDS } from "@aftershock/questions/monitor/schema";
import type { EventTime } from "@aftershock/report";
import type { Alarm, Prisma } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";
import { loadMonitor, MonitorType } from "./monitor";

const loadAlarm = rowLoader((db, where) => db.alarm.findMany({ where }));

export const AlarmType = builder.objectRef<Alarm>("Alarm").implement({
  description: "One episode in which a monitor's dataset was not as usual.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    kind: t.exposeString("kind", { description: ALARM_FIELDS.kind }),
    time: t.field({ type: "EventTime", description: ALARM_FIELDS.time, resolve: ({ time }) => time as EventTime }),
    since: t.field({ type: "EventTime", description: ALARM_FIELDS.since, resolve: ({ since }) => since as EventTime }),
    until: t.field({
      type: "EventTime",
      nullable: true,
      description: ALARM_FIELDS.until,
      resolve: ({ until }) => until as EventTime | null,
    }),
    settled: t.exposeBoolean("settled", { description: ALARM_FIELDS.settled }),
    mark: t.exposeString("mark", { nullable: true, description: ALARM_FIELDS.mark }),
    observed: t.exposeInt("observed", { description: ALARM_FIELDS.observed }),
    expected: t.exposeFloat("expected", { description: ALARM_FIELDS.expected }),
    summary: t.exposeString("summary", { description: "What happened, in a sentence." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was stored." }),
    acknowledgedAt: t.expose("acknowledgedAt", {
      type: "DateTime",
      nullable: true,
      description: "When someone acknowledged it.",
    }),
    acknowledgedBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who did.",
      resolve: ({ acknowledgedById }, _, context) => loadActor(context, acknowledgedById),
    }),
    monitor: t.field({
      type: MonitorType,
      description: "The monitor that raised it.",
      resolve: ({ monitorId }, _, context) => loadMonitor(context, monitorId),
    }),
  }),
});

const AlarmConnection = connectionOf(AlarmType);
const ACKNOWLEDGED = "Only those that are, or are not, acknowledged.";

function whereAcknowledged(acknowledged: boolean | null | undefined): Prisma.AlarmWhereInput {
  return typeof acknowledged === "boolean" ? { acknowledgedAt: acknowledged ? { not: null } : null } : {};
}

builder.objectField(MonitorType, "alarms", (t) =>
  t.field({
    type: AlarmConnection,
    description: "Its alarms, the newest first.",
    args: { acknowledged: t.arg.boolean({ description: ACKNOWLEDGED }), ...pageArgs(t.arg) },
    resolve: ({ id }, { acknowledged, ...page }, { db }) =>
      paginate<Alarm>(db.alarm, { where: { monitorId: id, ...whereAcknowledged(acknowledged) } }, page),
  }),
);

builder.queryFields((t) => ({
  alarm: t.field({
    type: AlarmType,
    description: "An alarm.",
    args: { id: t.arg.id({ required: true, permission: "alarm:read", description: "The alarm." }) },
    resolve: (_, { id }, context) => loadAlarm(context, id),
  }),
  alarms: t.field({
    type: AlarmConnection,
    access: "member",
    description: "The alarms that the caller can see, the newest first.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      teamId: t.arg.id({ permission: "team:read", description: "Only this team's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      monitorId: t.arg.id({ permission: "monitor:read", description: "Only this monitor's." }),
      acknowledged: t.arg.boolean({ description: ACKNOWLEDGED }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, teamId, datasetId, monitorId, acknowledged, ...page }, context) => {
      const monitor = { ...inProjects(context, { projectId, teamId }), ...given({ datasetId, id: monitorId }) };
      return paginate<Alarm>(context.db.alarm, { where: { monitor, ...whereAcknowledged(acknowledged) } }, page);
    },
  }),
}));
