import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { requireRoom } from "../projects/room";
import { ChannelKindType, ChannelType, destinationOf } from "./channel";
import { channelArgs, checkChannel } from "./channel-settings";
import { newSigningSecret } from "./sending/webhook";

const USUAL_NAMES = { WEBHOOK: "Webhook", SLACK: "Slack", EMAIL: "Email" };

defineMutation("createChannel", {
  description: "Has a project's notifications sent to a webhook, to Slack or by email.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "The project." }),
    kind: arg({ type: ChannelKindType, required: true, description: "How it sends." }),
    ...channelArgs(arg),
  }),
  returns: {
    channel: { type: ChannelType, description: "The new channel." },
    secret: { type: "String", description: "What its webhooks are signed with. It is shown only here." },
  },
  resolve: ({ projectId, kind, url, recipients, ...given }, context) =>
    context.write(async (db, record) => {
      const destination = { url: url ?? "", recipients: recipients ?? [] };
      const settings = checkChannel(kind, { ...given, ...destination }, context.services.sending);
      const count = () => db.channel.count({ where: { projectId } });
      await requireRoom(db, projectId, { most: LIMITS.channels, things: "channels", count });
      const channel = await db.channel.create({
        data: {
          projectId,
          kind,
          name: USUAL_NAMES[kind],
          topics: ["ALARM", "FAILURE", "PROMOTION", "FINISHED"],
          secret: kind === "EMAIL" ? null : newSigningSecret(),
          createdById: context.principal.userId,
          ...settings,
        },
      });
      await record("channel.created", channel, { detail: `To ${destinationOf(channel)}.` });
      return { channel, secret: channel.secret };
    }),
});
