import { announceChange, redeemLink, setPassword } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { beginSession } from "../http/session-cookie";
import { AccountType } from "./user";

defineMutation("resetPassword", {
  description: "Sets a new password with a link from an administrator, and signs in this browser and no other.",
  access: "public",
  args: (arg) => ({
    token: arg.string({ required: true, description: "From the link." }),
    password: arg.string({ required: true, description: "The new password, of at least 8 characters." }),
  }),
  returns: { viewer: { type: AccountType, description: "The account that is now signed in." } },
  resolve: async ({ token, password }, context) => {
    const viewer = await context.write(async (db, record) => {
      const { userId } = await redeemLink(db, "PASSWORD_RESET", token);
      const user = await setPassword(db, userId ?? "", password);
      await record("user.passwordReset", user, { actorId: user.id });
      await announceChange(db, user.id);
      return user;
    });
    context.services.signIns.forgive(viewer.email);
    await beginSession(context, viewer.id);
    return { viewer };
  },
});
