import { FieldError } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { ChannelType, destinationOf } from "./channel";
import { channelArgs, checkChannel } from "./channel-settings";
import { newSigningSecret } from "./sending/webhook";

defineMutation("updateChannel", {
  description: "Changes a channel. What is left out stays as it is. Waiting deliveries go by the new settings.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "channel:edit", description: "The channel." }),
    ...channelArgs(arg),
    paused: arg.boolean({ description: "A paused channel takes no new notifications, and holds those that wait." }),
    newSecret: arg.boolean({ description: "Replace its signing secret." }),
  }),
  returns: {
    channel: { type: ChannelType, description: "The channel as it now is." },
    secret: { type: "String", description: "With `newSecret`, the new one. It is shown only here." },
  },
  resolve: ({ id, paused, newSecret, ...given }, context) =>
    context.write(async (db, record) => {
      const { kind } = await db.channel.findUniqueOrThrow({ where: { id } });
      if (newSecret && kind === "EMAIL") throw new FieldError("newSecret", "An email channel has no secret.");
      const secret = newSecret ? newSigningSecret() : undefined;
      const data = { ...checkChannel(kind, given, context.services.sending), paused: paused ?? undefined, secret };
      const channel = await db.channel.update({ where: { id }, data });
      const detail = `To ${destinationOf(channel)}${secret ? ", with a new secret" : ""}.`;
      await record("channel.updated", channel, { detail });
      return { channel, secret };
    }),
});
