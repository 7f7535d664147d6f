import { createLink } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { loadUser } from "./user";

defineMutation("createPasswordReset", {
  description: "Makes a one-time link, good for a day, with which a person sets a new password. Earlier ones lapse.",
  access: "admin",
  args: (arg) => ({ userId: arg.id({ required: true, permission: "user:manage", description: "Whose password." }) }),
  returns: {
    url: { type: "String", description: "The link to hand over. It is shown only here." },
    expiresAt: { type: "DateTime", description: "When it stops working." },
  },
  resolve: async ({ userId }, context) => {
    const user = await loadUser(context, userId);
    return context.write(async (db, record) => {
      await db.oneTimeLink.deleteMany({ where: { userId } });
      const createdById = context.principal.userId;
      const { link, secret } = await createLink(db, { purpose: "PASSWORD_RESET", hours: 24, userId, createdById });
      await record("user.passwordResetOffered", user);
      return { url: `${context.baseUrl}/reset?token=${secret}`, expiresAt: link.expiresAt };
    });
  },
});
