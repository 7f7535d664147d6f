import { type Notification, type NotificationTopic, notificationsOf, type Prisma } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import type { Context } from "../graphql/context";
import { inProjects } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { loadProject, ProjectType } from "../projects/project";

export const loadNotification = rowLoader((db, where) => db.notification.findMany({ where }));

export const TopicType = builder.enumType("NotificationTopic", {
  description: "What a notification is about.",
  values: {
    ALARM: { description: "A monitor raised an alarm, or a schedule found a change point." },
    FAILURE: { description: "A run, job, sweep, schedule or monitor failed." },
    PROMOTION: { description: "A named model has another current version." },
    FINISHED: { description: "A run or a sweep finished. The runs of sweeps and schedules are not reported singly." },
    TEST: { description: "A test of one channel. It is not shown in the app." },
  } satisfies Record<NotificationTopic, unknown>,
});

export const NotificationType = builder.objectRef<Notification>("Notification").implement({
  description: "Something that a project's people should hear of.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    topic: t.expose("topic", { type: TopicType, description: "What it is about." }),
    type: t.exposeString("type", { description: "The subject's kind and what happened, such as `run.failed`." }),
    title: t.exposeString("title", { description: "One line of plain text." }),
    body: t.exposeString("body", { description: "More about it, in plain text. It may be empty." }),
    subjectId: t.exposeID("subjectId", { description: "The subject's id. It may no longer exist." }),
    path: t.exposeString("path", { nullable: true, description: "The page of the web app that shows the subject." }),
    details: t.expose("data", { type: "JSON", description: "Facts for programs, which depend on its `type`." }),
    read: t.boolean({
      description: "Whether the caller has marked it as read.",
      resolve: ({ id }, _, context) => context.loader("read", (ids) => areRead(context, ids)).load(id),
    }),
    project: t.field({
      type: ProjectType,
      description: "Where it happened.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it happened." }),
  }),
});

async function areRead({ db, principal: { userId } }: Context, ids: readonly string[]): Promise<boolean[]> {
  const reads = await db.notificationRead.findMany({ where: { userId, notificationId: { in: [...ids] } } });
  return ids.map((id) => reads.some(({ notificationId }) => notificationId === id));
}

/** The notifications that the app shows the caller. */
export function inboxOf(
  context: Context,
  { projectId, unread }: { projectId?: string | null; unread?: boolean | null },
): Prisma.NotificationWhereInput {
  const reads = { none: { userId: context.principal.userId } };
  return { ...inProjects(context, { projectId }), topic: { not: "TEST" }, ...(unread && { reads }) };
}

export function countUnread(context: Context): Promise<number> {
  return context.db.notification.count({ where: inboxOf(context, { unread: true }) });
}

const NotificationConnection = connectionOf(NotificationType);

builder.queryField("notifications", (t) =>
  t.field({
    type: NotificationConnection,
    access: "member",
    description: "The notifications of the projects that the caller can see, the newest first.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      topic: t.arg({ type: TopicType, description: "Only those about this." }),
      unread: t.arg.boolean({ description: "Only those that the caller has not marked as read." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, topic, unread, ...page }, context) => {
      const where = { AND: [inboxOf(context, { projectId, unread }), { topic: topic ?? undefined }] };
      return paginate<Notification>(context.db.notification, { where }, page);
    },
  }),
);

builder.subscriptionField("unreadNotificationsUpdated", (t) =>
  t.int({
    access: "member",
    description: "How many notifications the caller has not read: now, and again whenever one comes or is read.",
    subscribe: (_, __, context) => watchInbox(context),
    resolve: (_, __, context) => countUnread(context),
  }),
);

/** Listens afresh whenever the caller has joined or left a team. */
async function* watchInbox(context: Context): AsyncGenerator<boolean> {
  const teamIds = () => Object.keys(context.principal.roles).sort();
  let hasMoved = true;
  while (hasMoved && !context.signal.aborted) {
    const watched = teamIds();
    hasMoved = false;
    for await (const event of watch(context, watched.map(notificationsOf), async () => true)) {
      yield event;
      hasMoved = teamIds().join() !== watched.join();
      if (hasMoved) break;
    }
  }
}
