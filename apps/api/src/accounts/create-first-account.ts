import {
  checkEmail,
  checkText,
  createUser,
  type Database,
  redeemLink,
  setPassword,
  type User,
} from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { beginSession } from "../http/session-cookie";
import { createExampleProject } from "../projects/example-project";
import { ProjectType } from "../projects/project";
import { AccountType } from "./user";

defineMutation("createFirstAccount", {
  description: "Creates the server's first administrator, with an example project, and signs the browser in.",
  access: "public",
  args: (arg) => ({
    token: arg.string({ required: true, description: "From the one-time link that the server printed." }),
    email: arg.string({ required: true, description: "The address to sign in with." }),
    name: arg.string({ description: "What others see. By default, the address up to the `@`." }),
    password: arg.string({ required: true, description: "At least 8 characters." }),
  }),
  returns: {
    viewer: { type: AccountType, description: "The new account." },
    project: { type: ProjectType, description: "The example project." },
  },
  resolve: async ({ token, ...fields }, context) => {
    const viewer = await context.write(async (db, record) => {
      await redeemLink(db, "SETUP", token);
      const user = (await claimAccount(db, fields)) ?? (await createUser(db, { ...fields, isAdmin: true })).user;
      await record("user.created", user, { actorId: user.id });
      return user;
    });
    await beginSession(context, viewer.id);
    await context.renew();
    const project = await createExampleProject(context).catch((err) => {
      context.services.logger.error({ err }, "The example project could not be created");
      return null;
    });
    return { viewer, project };
  },
});

/** `admin add-user` may have made the account already, with a token and no password. */
async function claimAccount(
  db: Database,
  { email, name, password }: { email: string; name?: string | null; password: string },
): Promise<User | undefined> {
  const user = await db.user.findUnique({ where: { email: checkEmail(email) } });
  if (!user) return undefined;
  const data = { isAdmin: true, disabledAt: null, name: checkText("name", name ?? user.name) };
  await db.user.update({ where: { id: user.id }, data });
  return setPassword(db, user.id, password);
}
