import { announceChange, FieldError, setPassword, verifyPassword } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { AccountType, loadUser } from "./user";

defineMutation("changePassword", {
  description: "Changes the caller's password, and signs their other browsers out. Tokens go on working.",
  access: "account",
  args: (arg) => ({
    currentPassword: arg.string({ required: true, description: "The present password." }),
    password: arg.string({ required: true, description: "The new one, of at least 8 characters." }),
  }),
  returns: { viewer: { type: AccountType, description: "The caller's account." } },
  resolve: async ({ currentPassword, password }, context) => {
    const { userId, credentialId } = context.principal;
    const { email, passwordHash } = await loadUser(context, userId);
    if (!passwordHash) {
      throw new FieldError("currentPassword", "This account has no password. Ask an administrator for a reset link.");
    }
    const verify = () => verifyPassword(currentPassword, passwordHash);
    if (!(await context.services.signIns.attempt(email, context.request.ip, verify))) {
      throw new FieldError("currentPassword", "The current password is wrong.");
    }
    return context.write(async (db, record) => {
      const viewer = await setPassword(db, userId, password, credentialId);
      await record("user.passwordChanged", viewer);
      await announceChange(db, userId);
      return { viewer };
    });
  },
});
