import { defineMutation } from "../graphql/mutation";

defineMutation("revokeInvitation", {
  description: "Makes an invitation's link stop working.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "invitation:manage", description: "The invitation." }) }),
  returns: { revokedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const link = await db.oneTimeLink.delete({ where: { id } });
      await record("invitation.revoked", { ...link, name: link.email ?? "a link" });
      return { revokedId: id };
    }),
});
