import { loadUser } from "../accounts/user";
import { defineMutation } from "../graphql/mutation";
import { joinTeam } from "./join-team";
import { TeamType } from "./team";

defineMutation("acceptInvitation", {
  description: "Joins a team with the caller's account. For someone who has none, see `signUp`.",
  access: "account",
  args: (arg) => ({ token: arg.string({ required: true, description: "From the link." }) }),
  returns: { team: { type: TeamType, description: "The team that was joined." } },
  resolve: async ({ token }, context) => {
    const user = await loadUser(context, context.principal.userId);
    return context.write((db) => joinTeam(db, token, async () => user));
  },
});
