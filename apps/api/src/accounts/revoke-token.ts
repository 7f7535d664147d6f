import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";

defineMutation("revokeToken", {
  description: "Revokes one of the caller's tokens at once, and ends the subscriptions that it has open.",
  access: "account",
  args: (arg) => ({ id: arg.id({ required: true, permission: "token:manage", description: "The token." }) }),
  returns: { revokedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const token = await db.credential.delete({ where: { id } });
      await record("token.revoked", token, { projectId: null });
      await announceChange(db, token.userId);
      return { revokedId: id };
    }),
});
