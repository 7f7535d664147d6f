import { announceChange, DELIVERIES_CHANGED } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { DeliveryType } from "./delivery";

const LEAST_PAUSE_MS = 5000;

defineMutation("retryDelivery", {
  description: "Tries again, without the usual wait, a delivery that has failed or is waiting for its next attempt.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "delivery:edit", description: "The delivery." }) }),
  returns: { delivery: { type: DeliveryType, description: "The delivery, waiting." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const { channel, lastAttemptAt } = await db.delivery.findUniqueOrThrow({
        where: { id },
        include: { channel: true },
      });
      // A channel's rate counts deliveries, so repeats of a single one need a limit of their own.
      const nextAttemptAt = new Date(Math.max(Date.now(), (lastAttemptAt?.getTime() ?? 0) + LEAST_PAUSE_MS));
      const [delivery] = await db.delivery.updateManyAndReturn({
        where: { id, status: { not: "DELIVERED" } },
        data: { status: "PENDING", nextAttemptAt },
      });
      if (!delivery) throw new ApiError("CONFLICT", "It has been delivered already.", "id");
      await record("channel.retried", channel);
      await announceChange(db, DELIVERIES_CHANGED);
      return { delivery };
    }),
});
