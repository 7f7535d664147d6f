import { findLink, type OneTimeLink } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { matching } from "../graphql/filters";
import { loadTeam, RoleType } from "./team";

export const InvitationType = builder.objectRef<OneTimeLink>("Invitation").implement({
  description: "A link that lets one person join a team.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id, which is not the link." }),
    teamName: t.string({
      description: "The team's name.",
      resolve: async ({ teamId }, _, context) => (await loadTeam(context, teamId ?? "")).name,
    }),
    role: t.field({ type: RoleType, description: "The role that it gives.", resolve: ({ role }) => role ?? "VIEWER" }),
    email: t.exposeString("email", { nullable: true, description: "The only address that may accept it, if any." }),
    createdBy: t.field({
      type: UserType,
      nullable: true,
      description: "Who invited.",
      resolve: ({ createdById }, _, context) => loadActor(context, createdById),
    }),
    expiresAt: t.expose("expiresAt", { type: "DateTime", description: "When it stops working." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const InvitationConnection = connectionOf(InvitationType);

builder.queryFields((t) => ({
  invitation: t.field({
    type: InvitationType,
    nullable: true,
    access: "public",
    description: "What a link invites to, or null if it has expired or has been used.",
    args: { token: t.arg.string({ required: true, description: "From the link." }) },
    resolve: (_, { token }, { db }) => findLink(db, "INVITATION", token),
  }),
  invitations: t.field({
    type: InvitationConnection,
    description: "A team's open invitations, the newest first.",
    args: {
      teamId: t.arg.id({ required: true, permission: "team:manage", description: "The team." }),
      search: t.arg.string({ description: "Words in the address." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { db }) => {
      const where = { teamId: args.teamId, expiresAt: { gt: new Date() }, ...matching(args.search, ["email"]) };
      return paginate<OneTimeLink>(db.oneTimeLink, { where }, args);
    },
  }),
}));
