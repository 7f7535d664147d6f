import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { countUnread, inboxOf } from "./notification";

defineMutation("markNotificationsRead", {
  description: "Marks notifications as read, for the caller alone.",
  access: "member",
  args: (arg) => ({
    ids: arg.idList({ permission: "notification:read", description: "Which. By default, all." }),
    projectId: arg.id({ permission: "project:read", description: "Only this project's." }),
  }),
  returns: { unreadCount: { type: "Int", description: "How many the caller has still not read." } },
  resolve: async ({ ids, projectId }, context) => {
    const { db } = context;
    const { userId } = context.principal;
    const where = { ...inboxOf(context, { projectId, unread: true }), ...(ids && { id: { in: ids } }) };
    const unread = await db.notification.findMany({ where, select: { id: true } });
    const data = unread.map(({ id }) => ({ notificationId: id, userId }));
    await db.notificationRead.createMany({ data, skipDuplicates: true });
    await announceChange(db, userId);
    return { unreadCount: await countUnread(context) };
  },
});
