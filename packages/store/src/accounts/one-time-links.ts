import { FieldError } from "../field-error";
import type { LinkPurpose, OneTimeLink } from "../generated/client";
import type { Database } from "../store";
import { hashSecret, newSecret } from "./secrets";

export type NewLink = { purpose: LinkPurpose; hours: number } & Partial<
  Pick<OneTimeLink, "userId" | "teamId" | "role" | "email" | "createdById">
>;

export async function createLink(
  db: Database,
  { hours, ...fields }: NewLink,
): Promise<{ link: OneTimeLink; secret: string }> {
  const secret = newSecret();
  const expiresAt = new Date(Date.now() + hours * 3_600_000);
  const link = await db.oneTimeLink.create({ data: { ...fields, secretHash: hashSecret(secret), expiresAt } });
  return { link, secret };
}

export function findLink(db: Database, purpose: LinkPurpose, secret: string): Promise<OneTimeLink | null> {
  return db.oneTimeLink.findFirst({
    where: { secretHash: hashSecret(secret), purpose, expiresAt: { gt: new Date() } },
  });
}

/** Marks a link as used. Of two concurrent requests only one succeeds, and a rolled-back one leaves it valid. */
export async function redeemLink(db: Database, purpose: LinkPurpose, secret: string): Promise<OneTimeLink> {
  const link = await findLink(db, purpose, secret);
  if (link && (await db.oneTimeLink.deleteMany({ where: { id: link.id } })).count === 1) return link;
  throw new FieldError("token", "This link has expired or has been used. Ask for a new one.");
}

/** Whether the server still lacks an administrator who can sign in to the web app. */
export async function needsSetup(db: Database): Promise<boolean> {
  const canSignIn = [{ passwordHash: { not: null } }, { oidcSubject: { not: null } }];
  return (await db.user.count({ where: { isAdmin: true, OR: canSignIn }, take: 1 })) === 0;
}

/** The secret of a link that creates the first administrator, or undefined if there is one. Earlier links lapse. */
export async function createSetupLink(db: Database): Promise<string | undefined> {
  await db.oneTimeLink.deleteMany({ where: { purpose: "SETUP" } });
  if (!(await needsSetup(db))) return undefined;
  return (await createLink(db, { purpose: "SETUP", hours: 7 * 24 })).secret;
}
