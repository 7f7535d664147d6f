import { createNotification, queueDelivery } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { requireRoom } from "../projects/room";
import { DeliveryType } from "./delivery";

defineMutation("testChannel", {
  description: "Sends a test message through a channel, paused or not. It is tried once.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "channel:edit", description: "The channel." }) }),
  returns: { delivery: { type: DeliveryType, description: "Its delivery, which `deliveryUpdated` follows." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const channel = await db.channel.findUniqueOrThrow({ where: { id } });
      const { projectId } = channel;
      const createdAt = { gt: new Date(Date.now() - 60_000) };
      const count = () => db.notification.count({ where: { projectId, topic: "TEST", createdAt } });
      await requireRoom(db, projectId, { most: LIMITS.testsPerMinute, things: "test messages a minute", count });
      const notification = await createNotification(db, {
        projectId,
        topic: "TEST",
        type: "channel.tested",
        subjectId: id,
        title: `Test of the channel ${channel.name}`,
        body: "Notifications from Aftershock will arrive here.",
        path: `/projects/${projectId}/channels`,
      });
      await record("channel.tested", channel);
      return { delivery: notification && (await queueDelivery(db, id, notification)) };
    }),
});
