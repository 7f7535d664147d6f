import { checkText } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { TeamType } from "./team";

defineMutation("updateTeam", {
  description: "Renames a team.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "team:manage", description: "The team." }),
    name: arg.string({ required: true, description: "Its new name." }),
  }),
  returns: { team: { type: TeamType, description: "The changed team." } },
  resolve: ({ id, name }, context) =>
    context.write(async (db, record) => {
      const team = await db.team.update({ where: { id }, data: { name: checkText("name", name) } });
      await record("team.updated", team, { teamId: id });
      return { team };
    }),
});
