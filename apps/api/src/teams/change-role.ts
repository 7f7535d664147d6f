import { defineMutation } from "../graphql/mutation";
import { changeMembership, MembershipType } from "./membership";
import { RoleType } from "./team";

defineMutation("changeRole", {
  description: "Changes a member's role. The last owner cannot be demoted, and a former owner's invitations lapse.",
  args: (arg) => ({
    membershipId: arg.id({ required: true, permission: "membership:manage", description: "From `members`." }),
    role: arg({ type: RoleType, required: true, description: "The new role." }),
  }),
  returns: { membership: { type: MembershipType, description: "The changed membership." } },
  resolve: ({ membershipId, role }, context) =>
    context.write(async (db, record) => {
      const membership = await changeMembership(db, membershipId, role);
      await record("user.roleChanged", membership.user, { teamId: membership.teamId, detail: role.toLowerCase() });
      return { membership };
    }),
});
