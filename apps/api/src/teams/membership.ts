import { announceChange, type Database, type Membership, type Role, type User } from "@aftershock/store";
import { loadUser, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { ApiError } from "../graphql/errors";
import { matching } from "../graphql/filters";
import { RoleType } from "./team";

export const MembershipType = builder.objectRef<Membership>("Membership").implement({
  description: "A person's place in a team.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id, which is not the person's." }),
    role: t.expose("role", { type: RoleType, description: "What they may do." }),
    user: t.field({
      type: UserType,
      description: "The person.",
      resolve: ({ userId }, _, context) => loadUser(context, userId),
    }),
    email: t.string({
      description: "The address that they sign in with.",
      resolve: async ({ userId }, _, context) => (await loadUser(context, userId)).email,
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When they joined." }),
  }),
});

const MembershipConnection = connectionOf(MembershipType);

builder.queryField("members", (t) =>
  t.field({
    type: MembershipConnection,
    description: "A team's members, by when they joined.",
    args: {
      teamId: t.arg.id({ required: true, permission: "team:read", description: "The team." }),
      role: t.arg({ type: RoleType, description: "Only those with this role." }),
      search: t.arg.string({ description: "Words in the name or the address." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { teamId, role, search, ...page }, { db }) => {
      const where = { teamId, role: role ?? undefined, user: matching(search, ["name", "email"]) };
      return paginate<Membership>(db.membership, { where }, page);
    },
  }),
);

/** Gives a member a new role, or with null removes them. In a transaction, it never leaves a team without an owner. */
export async function changeMembership(
  db: Database,
  id: string,
  role: Role | null,
): Promise<Membership & { user: User }> {
  const { teamId, userId } = await db.membership.findUniqueOrThrow({ where: { id } });
  // Two owners who remove each other at once must take turns.
  await db.$executeRaw`SELECT FROM "Team" WHERE id = ${teamId} FOR NO KEY UPDATE`;
  const target = { where: { id }, include: { user: true } } as const;
  const membership = await (role ? db.membership.update({ ...target, data: { role } }) : db.membership.delete(target));
  if ((await db.membership.count({ where: { teamId, role: "OWNER" } })) === 0) {
    throw new ApiError("CONFLICT", "A team must keep an owner. Make another member an owner first.");
  }
  if (role !== "OWNER") await db.oneTimeLink.deleteMany({ where: { teamId, createdById: userId } });
  await announceChange(db, userId);
  return membership;
}
