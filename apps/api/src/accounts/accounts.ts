import type { User } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { matching } from "../graphql/filters";
import { AccountType } from "./user";

const AccountConnection = connectionOf(AccountType);

builder.queryField("accounts", (t) =>
  t.field({
    type: AccountConnection,
    access: "admin",
    description: "Every account on the server.",
    args: {
      search: t.arg.string({ description: "Words in the name or the address." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { db }) => paginate<User>(db.user, { where: matching(args.search, ["name", "email"]) }, args),
  }),
);
