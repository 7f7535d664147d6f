import { defineMutation } from "../graphql/mutation";

defineMutation("deleteChannel", {
  description: "Deletes a channel with its deliveries, those that wait included.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "channel:edit", description: "The channel." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      await record("channel.deleted", await db.channel.delete({ where: { id } }));
      return { deletedId: id };
    }),
});
