import { FieldError } from "../field-error";
import type { Team, User } from "../generated/client";
import type { Database } from "../store";
import { checkEmail, checkText, TEXT_LIMITS } from "../text";
import { hashPassword } from "./passwords";

export interface NewUser {
  email: string;
  /** By default, the address up to the `@`. */
  name?: string | null;
  password?: string | null;
  isAdmin?: boolean;
  oidcSubject?: string;
}

/** Creates an account and a team that it owns. */
export async function createUser(db: Database, fields: NewUser): Promise<{ user: User; team: Team }> {
  const email = checkEmail(fields.email);
  const name = checkText("name", fields.name ?? email.split("@")[0].slice(0, TEXT_LIMITS.name));
  const passwordHash = typeof fields.password === "string" ? await hashPassword(fields.password) : null;
  if (await db.user.findUnique({ where: { email } })) {
    throw new FieldError("email", `${email} already has an account.`);
  }
  const { memberships, ...user } = await db.user.create({
    data: {
      email,
      name,
      passwordHash,
      isAdmin: fields.isAdmin,
      oidcSubject: fields.oidcSubject,
      memberships: { create: { role: "OWNER", team: { create: { name: `${name}'s team` } } } },
    },
    include: { memberships: { include: { team: true } } },
  });
  return { user, team: memberships[0].team };
}

/** Replaces the password, and ends the account's reset links and every session but `keptCredentialId`. */
export async function setPassword(
  db: Database,
  userId: string,
  password: string,
  keptCredentialId?: string,
): Promise<User> {
  return db.user.update({
    where: { id: userId },
    data: {
      passwordHash: await hashPassword(password),
      credentials: { deleteMany: { kind: "SESSION", id: { not: keptCredentialId } } },
      links: { deleteMany: {} },
    },
  });
}
