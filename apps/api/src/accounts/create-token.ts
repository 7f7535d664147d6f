import { createToken, FieldError } from "@aftershock/store";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { TokenType } from "./token";

defineMutation("createToken", {
  description: "Creates an API token. One that is made with a token expires no later than that token does.",
  access: "account",
  args: (arg) => ({
    name: arg.string({ required: true, description: "What it is for." }),
    readOnly: arg.boolean({ description: "Refuse it every mutation and upload." }),
    projectId: arg.id({ permission: "project:read", description: "Hold it to this project." }),
    expiresAt: arg({ type: "DateTime", description: "When it stops working. By default, never." }),
  }),
  returns: {
    token: { type: TokenType, description: "The new token." },
    secret: { type: "String", description: "Send it as `Authorization: Bearer`. It is shown only here." },
  },
  resolve: (args, context) =>
    context.write(async (db, record) => {
      const { userId, kind, expiresAt: ownEnd } = context.principal;
      if (args.expiresAt && args.expiresAt <= new Date()) {
        throw new FieldError("expiresAt", "The expiry must lie in the future.");
      }
      const isCapped = kind === "TOKEN" && ownEnd && !(args.expiresAt && args.expiresAt < ownEnd);
      const expiresAt = isCapped ? ownEnd : args.expiresAt;
      const { credential, secret } = await createToken(db, { ...given(args), name: args.name, userId, expiresAt });
      await record("token.created", credential, { projectId: null });
      return { token: credential, secret };
    }),
});
