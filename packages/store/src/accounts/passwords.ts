import { randomBytes, type ScryptOptions, scrypt, timingSafeEqual } from "node:crypto";
import { FieldError } from "../field-error";

export const PASSWORD_LENGTH = { least: 8, most: 256 } as const;

/** One of OWASP's equivalent settings for scrypt. Each hash records its own, so these can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

export async function hashPassword(password: string): Promise<string> {
  const { least, most } = PASSWORD_LENGTH;
  if (password.length < least || password.length > most) {
    throw new FieldError("password", `A password must have from ${least} to ${most} characters.`);
  }
  const salt = randomBytes(16).toString("base64url");
  const key = await derive(password, salt, COST);
  return ["scrypt", COST.N, COST.r, COST.p, salt, key.toString("base64url")].join("$");
}

/** Takes as long with no hash as with one, so that timing does not tell which accounts exist. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  if (!hash) return derive(password, "", COST).then(() => false);
  const [, N, r, p, salt, key] = hash.split("$");
  const derived = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, "base64url"));
}

function derive(password: string, salt: string, cost: ScryptOptions): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
