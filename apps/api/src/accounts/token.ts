import type { Credential } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { matching } from "../graphql/filters";
import { ProjectType, visibleProject } from "../projects/project";

export const TokenType = builder.objectRef<Credential>("Token").implement({
  description: "An API token. It acts as its holder, within its own limits.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id, which is not the secret." }),
    name: t.exposeString("name", { description: "What it is for." }),
    readOnly: t.exposeBoolean("readOnly", { description: "Whether it is refused every mutation and upload." }),
    projectId: t.exposeID("projectId", { nullable: true, description: "The one project that it is held to, if any." }),
    project: t.field({
      type: ProjectType,
      nullable: true,
      description: "That project, while the holder can see it.",
      resolve: (token, _, context) => visibleProject(context, token.projectId),
    }),
    expiresAt: t.expose("expiresAt", { type: "DateTime", nullable: true, description: "When it stops working." }),
    lastUsedAt: t.expose("lastUsedAt", { type: "DateTime", nullable: true, description: "Its last use, to a minute." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const TokenConnection = connectionOf(TokenType);

builder.queryField("tokens", (t) =>
  t.field({
    type: TokenConnection,
    access: "account",
    description: "The caller's API tokens, expired ones included.",
    args: {
      search: t.arg.string({ description: "Words in the name." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { db, principal }) => {
      const where = { userId: principal.userId, kind: "TOKEN", ...matching(args.search, ["name"]) };
      return paginate<Credential>(db.credential, { where }, args);
    },
  }),
);
