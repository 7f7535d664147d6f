import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { clearSessionCookie } from "../http/session-cookie";

defineMutation("signOut", {
  description: "Ends the browser's session. It leaves tokens alone: see `revokeToken`.",
  access: "public",
  returns: { signedOut: { type: "Boolean", description: "Whether there was a session to end." } },
  resolve: async (_, context) => {
    const { caller, db } = context;
    clearSessionCookie(context);
    if (caller?.kind !== "SESSION") return { signedOut: false };
    await db.credential.deleteMany({ where: { id: caller.credentialId } });
    await announceChange(db, caller.userId);
    return { signedOut: true };
  },
});
