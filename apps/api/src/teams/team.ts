import type { Role, Team } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import { matching } from "../graphql/filters";
import { rowLoader } from "../graphql/loaders";

export const loadTeam = rowLoader((db, where) => db.team.findMany({ where }));

export const RoleType = builder.enumType("Role", {
  description: "What a member may do in a team's projects.",
  values: {
    VIEWER: { value: "VIEWER" as Role, description: "Reads, predicts and downloads." },
    EDITOR: { value: "EDITOR" as Role, description: "Also uploads, starts work, comments, and uses the trash." },
    OWNER: { value: "OWNER" as Role, description: "Also manages members, sharing and projects, and deletes for good." },
  },
});

export const TeamType = builder.objectRef<Team>("Team").implement({
  description: "People who work together, and own projects.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id. Another team needs it to share a dataset with this one." }),
    name: t.exposeString("name", { description: "Its name." }),
    viewerRole: t.field({
      type: RoleType,
      nullable: true,
      description: "The caller's role, or null if they are no member.",
      resolve: (team, _, { caller }) => caller?.roles[team.id],
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const TeamConnection = connectionOf(TeamType);

builder.queryFields((t) => ({
  team: t.field({
    type: TeamType,
    description: "One of the caller's teams.",
    args: { id: t.arg.id({ required: true, permission: "team:read", description: "The team." }) },
    resolve: (_, { id }, context) => loadTeam(context, id),
  }),
  teams: t.field({
    type: TeamConnection,
    access: "account",
    description: "The teams that the caller belongs to.",
    args: {
      search: t.arg.string({ description: "Words in the name." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { db, principal }) => {
      const where = { id: { in: Object.keys(principal.roles) }, ...matching(args.search, ["name"]) };
      return paginate<Team>(db.team, { where }, args);
    },
  }),
}));
