import { createHash, randomBytes } from "node:crypto";

/** 256 random bits. The prefix lets secret scanners and people tell what a leaked one is. */
export function newSecret(prefix = ""): string {
  return prefix + randomBytes(32).toString("base64url");
}

/** What is stored in place of a secret. A fast hash is enough, since secrets are random and long. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
