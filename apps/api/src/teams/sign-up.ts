import { createUser } from "@aftershock/store";
import { AccountType } from "../accounts/user";
import { defineMutation } from "../graphql/mutation";
import { beginSession } from "../http/session-cookie";
import { joinTeam } from "./join-team";
import { TeamType } from "./team";

defineMutation("signUp", {
  description: "Creates an account with an invitation, joins its team and signs the browser in.",
  access: "public",
  args: (arg) => ({
    token: arg.string({ required: true, description: "From the invitation's link." }),
    email: arg.string({ required: true, description: "The address to sign in with." }),
    name: arg.string({ description: "What others see. By default, the address up to the `@`." }),
    password: arg.string({ required: true, description: "At least 8 characters." }),
  }),
  returns: {
    viewer: { type: AccountType, description: "The new account." },
    team: { type: TeamType, description: "The team that was joined." },
  },
  resolve: async ({ token, ...fields }, context) => {
    const { user, team } = await context.write((db) =>
      joinTeam(db, token, async () => (await createUser(db, fields)).user),
    );
    await beginSession(context, user.id);
    return { viewer: user, team };
  },
});
