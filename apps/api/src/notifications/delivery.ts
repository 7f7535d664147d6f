import type { Delivery, DeliveryStatus } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { given, inProjects } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";
import { watch } from "../graphql/watch";
import { ChannelType, loadChannel } from "./channel";
import { loadNotification, NotificationType } from "./notification";

const loadDelivery = rowLoader((db, where) => db.delivery.findMany({ where }));

const DeliveryStatusType = builder.enumType("DeliveryStatus", {
  description: "How far a delivery has come.",
  values: {
    PENDING: { description: "It is being sent, or waits for its next attempt." },
    DELIVERED: { description: "The receiver or the mail server took it." },
    FAILED: { description: "It was given up. `retryDelivery` tries it again." },
  } satisfies Record<DeliveryStatus, unknown>,
});

export const DeliveryType = builder.objectRef<Delivery>("Delivery").implement({
  description: "One notification on its way through one channel.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id, which is also the header `webhook-id`." }),
    status: t.expose("status", { type: DeliveryStatusType, description: "How far it has come." }),
    attempts: t.exposeInt("attempts", { description: "How many times it has been tried." }),
    outcome: t.exposeString("outcome", { nullable: true, description: "What came of the last attempt, in words." }),
    responseCode: t.exposeInt("responseCode", {
      nullable: true,
      description: "The HTTP status or SMTP reply code of the last attempt.",
    }),
    lastAttemptAt: t.expose("lastAttemptAt", { type: "DateTime", nullable: true, description: "When it was tried." }),
    nextAttemptAt: t.field({
      type: "DateTime",
      nullable: true,
      description: "While it is pending, the earliest time of its next attempt.",
      resolve: ({ status, nextAttemptAt }) => (status === "PENDING" ? nextAttemptAt : null),
    }),
    channel: t.field({
      type: ChannelType,
      description: "Where it goes.",
      resolve: ({ channelId }, _, context) => loadChannel(context, channelId),
    }),
    notification: t.field({
      type: NotificationType,
      description: "What it carries.",
      resolve: ({ notificationId }, _, context) => loadNotification(context, notificationId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was queued." }),
  }),
});

const DeliveryConnection = connectionOf(DeliveryType);

builder.queryField("deliveries", (t) =>
  t.field({
    type: DeliveryConnection,
    access: "member",
    description: "The deliveries that the caller can see, the newest first.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      channelId: t.arg.id({ permission: "channel:read", description: "Only this channel's." }),
      status: t.arg({ type: DeliveryStatusType, description: "Only those that have come this far." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, channelId, status, ...page }, context) => {
      const where = { channel: inProjects(context, { projectId }), ...given({ channelId, status }) };
      return paginate<Delivery>(context.db.delivery, { where }, page);
    },
  }),
);

builder.subscriptionField("deliveryUpdated", (t) =>
  t.field({
    type: DeliveryType,
    description: "A delivery as it stands, and again after each attempt, until it is delivered or given up.",
    args: { id: t.arg.id({ required: true, permission: "delivery:read", description: "The delivery." }) },
    subscribe: (_, { id }, context) =>
      watch(
        context,
        id,
        () => context.db.delivery.findUnique({ where: { id } }),
        (delivery) => delivery?.status !== "PENDING",
      ),
    resolve: (_, { id }, context) => loadDelivery(context, id),
  }),
);
