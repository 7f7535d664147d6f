import { checkEmail, verifyPassword } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { beginSession } from "../http/session-cookie";
import { AccountType } from "./user";

defineMutation("signIn", {
  description: "Signs a browser in, by setting its session cookie. Scripts use a token instead.",
  access: "public",
  args: (arg) => ({
    email: arg.string({ required: true, description: "The account's address, in any case." }),
    password: arg.string({ required: true, description: "Its password." }),
  }),
  returns: { viewer: { type: AccountType, description: "The account that is now signed in." } },
  resolve: async (args, context) => {
    const email = checkEmail(args.email);
    const user = await context.db.user.findUnique({ where: { email, disabledAt: null } });
    const verify = () => verifyPassword(args.password, user?.passwordHash);
    const isRight = await context.services.signIns.attempt(email, context.request.ip, verify);
    if (!user || !isRight) throw new ApiError("UNAUTHENTICATED", "The email address or the password is wrong.");
    await context.write((_, record) => record("user.signedIn", user, { actorId: user.id }));
    await beginSession(context, user.id);
    return { viewer: user };
  },
});
