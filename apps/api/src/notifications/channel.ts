import type { Channel, ChannelKind } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { inProjects } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";
import { loadProject, ProjectType } from "../projects/project";
import { TopicType } from "./notification";

export const loadChannel = rowLoader((db, where) => db.channel.findMany({ where }));

export const ChannelKindType = builder.enumType("ChannelKind", {
  description: "How a channel sends.",
  values: {
    WEBHOOK: { description: "A POST of JSON, signed as Standard Webhooks prescribes." },
    SLACK: { description: "The same, with the body that Slack's incoming webhooks take." },
    EMAIL: { description: "A message through the server's SMTP relay." },
  } satisfies Record<ChannelKind, unknown>,
});

export const ChannelType = builder.objectRef<Channel>("Channel").implement({
  description: "Where a project's notifications are sent outside the app.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "What people call it." }),
    kind: t.expose("kind", { type: ChannelKindType, description: "How it sends." }),
    destination: t.string({
      description: "Its recipients, or the origin of its URL. The rest of a URL may be a credential, and is not shown.",
      resolve: destinationOf,
    }),
    recipients: t.exposeStringList("recipients", { description: "Its email addresses. A webhook has none." }),
    topics: t.expose("topics", { type: [TopicType], description: "What it sends." }),
    paused: t.exposeBoolean("paused", { description: "Whether it takes no notifications for now." }),
    project: t.field({
      type: ProjectType,
      description: "Whose notifications it sends.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

export function destinationOf({ url, recipients }: Channel): string {
  return url ? new URL(url).origin : recipients.join(", ");
}

const ChannelConnection = connectionOf(ChannelType);

builder.queryFields((t) => ({
  channel: t.field({
    type: ChannelType,
    description: "A channel.",
    args: { id: t.arg.id({ required: true, permission: "channel:read", description: "The channel." }) },
    resolve: (_, { id }, context) => loadChannel(context, id),
  }),
  channels: t.field({
    type: ChannelConnection,
    access: "member",
    description: "The channels that the caller can see, the newest first.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, ...page }, context) =>
      paginate<Channel>(context.db.channel, { where: inProjects(context, { projectId }) }, page),
  }),
}));
