import { checkText } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { TeamType } from "./team";

defineMutation("createTeam", {
  description: "Creates a team, with the caller as its owner.",
  access: "account",
  args: (arg) => ({ name: arg.string({ required: true, description: "Its name." }) }),
  returns: { team: { type: TeamType, description: "The new team." } },
  resolve: ({ name }, context) =>
    context.write(async (db, record) => {
      const owner = { userId: context.principal.userId, role: "OWNER" } as const;
      const team = await db.team.create({ data: { name: checkText("name", name), memberships: { create: owner } } });
      await record("team.created", team, { teamId: team.id });
      return { team };
    }),
});
