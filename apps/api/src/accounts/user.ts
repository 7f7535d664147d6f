import type { User } from "@aftershock/store";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { rowLoader } from "../graphql/loaders";

export const loadUser = rowLoader((db, where) => db.user.findMany({ where }));

/** For a `createdById` and the like, which is null for what the server did by itself. */
export function loadActor(context: Context, id: string | null): Promise<User> | null {
  return id === null ? null : loadUser(context, id);
}

export const UserType = builder.objectRef<User>("User").implement({
  description: "A person, as others see them.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "The same as that of their account." }),
    name: t.exposeString("name", { description: "What they call themselves." }),
  }),
});

export const AccountType = builder.objectRef<User>("Account").implement({
  description: "A person's account, as they and the server's administrators see it.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "What they call themselves." }),
    email: t.exposeString("email", { description: "The address that they sign in with, in lower case." }),
    isAdmin: t.exposeBoolean("isAdmin", {
      description: "Whether they administer the server's accounts. That opens no team's data.",
    }),
    hasPassword: t.boolean({
      description: "Whether a password is set.",
      resolve: (user) => user.passwordHash !== null,
    }),
    hasOidc: t.boolean({
      description: "Whether an OpenID Connect identity is linked.",
      resolve: (user) => user.oidcSubject !== null,
    }),
    disabledAt: t.expose("disabledAt", { type: "DateTime", nullable: true, description: "When it was disabled." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

builder.queryField("viewer", (t) =>
  t.field({
    type: AccountType,
    nullable: true,
    access: "public",
    description: "The caller's account, or null if the request has no valid session or token.",
    resolve: (_, __, context) => context.caller && loadUser(context, context.caller.userId),
  }),
);
