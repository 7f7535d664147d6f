import { defineMutation } from "../graphql/mutation";
import { changeMembership } from "./membership";

defineMutation("leaveTeam", {
  description: "Takes the caller out of a team. Its last owner cannot leave.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "team:read", description: "The team." }) }),
  returns: { leftId: { type: "ID", description: "The team's id." } },
  resolve: ({ id: teamId }, context) =>
    context.write(async (db, record) => {
      const { id } = await db.membership.findFirstOrThrow({ where: { teamId, userId: context.principal.userId } });
      const { user } = await changeMembership(db, id, null);
      await record("user.left", user, { teamId });
      return { leftId: teamId };
    }),
});
