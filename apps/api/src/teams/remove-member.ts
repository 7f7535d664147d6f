import { defineMutation } from "../graphql/mutation";
import { changeMembership } from "./membership";

defineMutation("removeMember", {
  description: "Removes a member, with effect at once. What they made stays. The last owner cannot be removed.",
  args: (arg) => ({
    membershipId: arg.id({ required: true, permission: "membership:manage", description: "From `members`." }),
  }),
  returns: { removedId: { type: "ID", description: "The id that the membership had." } },
  resolve: ({ membershipId }, context) =>
    context.write(async (db, record) => {
      const { user, teamId } = await changeMembership(db, membershipId, null);
      await record("user.removed", user, { teamId });
      return { removedId: membershipId };
    }),
});
