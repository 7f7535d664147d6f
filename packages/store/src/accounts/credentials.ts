import type { Credential, CredentialKind, Role } from "../generated/client";
import type { Database, Store } from "../store";
import { checkText } from "../text";
import { hashSecret, newSecret } from "./secrets";

export const SESSION_DAYS = 30;

/** Who is asking, and with what. It is read afresh for every request, so that a change takes effect at once. */
export interface Principal {
  userId: string;
  isAdmin: boolean;
  credentialId: string;
  kind: CredentialKind;
  readOnly: boolean;
  /** The one project that the credential is held to, if any. */
  projectId: string | null;
  expiresAt: Date | null;
  /** By team id. */
  roles: Record<string, Role | undefined>;
}

export interface NewToken {
  userId: string;
  name: string;
  readOnly?: boolean;
  projectId?: string | null;
  expiresAt?: Date | null;
}

/** The secret is returned here and never again. */
export async function createToken(db: Database, token: NewToken): Promise<{ credential: Credential; secret: string }> {
  const secret = newSecret("aft_");
  const credential = await db.credential.create({
    data: { ...token, name: checkText("name", token.name), kind: "TOKEN", secretHash: hashSecret(secret) },
  });
  return { credential, secret };
}

/** Returns the secret for the cookie. */
export async function createSession(db: Database, userId: string): Promise<string> {
  const secret = newSecret();
  const expiresAt = new Date(Date.now() + SESSION_DAYS * 86_400_000);
  await db.credential.create({ data: { userId, kind: "SESSION", secretHash: hashSecret(secret), expiresAt } });
  return secret;
}

const FIND_PRINCIPAL = `
  SELECT c."userId", u."isAdmin", c.id AS "credentialId", c.kind, c."readOnly", c."projectId", c."expiresAt",
    (SELECT coalesce(json_object_agg(m."teamId", m.role), '{}') FROM "Membership" m WHERE m."userId" = u.id) AS roles,
    coalesce(c."lastUsedAt" < now() - interval '1 minute', true) AS "isIdle"
  FROM "Credential" c JOIN "User" u ON u.id = c."userId"
  WHERE c."secretHash" = $1 AND c.kind = $2 AND u."disabledAt" IS NULL AND coalesce(c."expiresAt" > now(), true)`;

/** Undefined if the secret is unknown, expired or revoked, or its account is disabled. */
export async function authenticate(store: Store, kind: CredentialKind, secret: string): Promise<Principal | undefined> {
  const { rows } = await store.pool.query<Principal & { isIdle: boolean }>({
    name: "principal",
    text: FIND_PRINCIPAL,
    values: [hashSecret(secret), kind],
  });
  if (rows.length === 0) return undefined;
  const { isIdle, ...principal } = rows[0];
  if (isIdle) {
    await store.db.credential.updateMany({ where: { id: principal.credentialId }, data: { lastUsedAt: new Date() } });
  }
  return principal;
}
