import { checkEmail, createLink, FieldError } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { InvitationType } from "./invitation";
import { RoleType } from "./team";

const MOST_HOURS = 30 * 24;

defineMutation("createInvitation", {
  description: "Makes a one-time link that joins a team. Its holder may also create an account with it.",
  args: (arg) => ({
    teamId: arg.id({ required: true, permission: "team:manage", description: "The team." }),
    role: arg({ type: RoleType, required: true, description: "The role that it gives." }),
    email: arg.string({ description: "Let only this address accept it. No mail is sent." }),
    hours: arg.int({ required: true, defaultValue: 7 * 24, description: `How long it works, at most ${MOST_HOURS}.` }),
  }),
  returns: {
    invitation: { type: InvitationType, description: "The new invitation." },
    url: { type: "String", description: "The link to hand over. It is shown only here." },
  },
  resolve: ({ teamId, role, email, hours }, context) =>
    context.write(async (db, record) => {
      if (hours < 1 || hours > MOST_HOURS) {
        throw new FieldError("hours", `An invitation lasts from 1 to ${MOST_HOURS} hours.`);
      }
      const { link, secret } = await createLink(db, {
        purpose: "INVITATION",
        hours,
        teamId,
        role,
        email: email ? checkEmail(email) : null,
        createdById: context.principal.userId,
      });
      await record("invitation.created", { ...link, name: link.email ?? "a link" }, { detail: role.toLowerCase() });
      return { invitation: link, url: `${context.baseUrl}/invite?token=${secret}` };
    }),
});
