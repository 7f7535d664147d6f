import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "@aftershock/base";
import { z } from "zod";

const SavedLogin = z.object({
  url: z.string(),
  token: z.string(),
  /** Set where `login` created the token, which `logout` then revokes. */
  tokenId: z.string().optional(),
});

export type SavedLogin = z.infer<typeof SavedLogin>;

export function loginPath(): string {
  const folder = process.env.XDG_CONFIG_HOME || process.env.APPDATA || join(homedir(), ".config");
  return join(folder, "aftershock", "login.json");
}

export async function readLogin(): Promise<SavedLogin | undefined> {
  const text = await readFile(loginPath(), "utf8").catch(() => undefined);
  if (text === undefined) return undefined;
  try {
    return SavedLogin.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${loginPath()} is damaged. Run \`aftershock login URL\` again.`);
  }
}

/** The file is its owner's alone from the moment that it exists. */
export async function saveLogin(login: SavedLogin): Promise<void> {
  const draft = `${loginPath()}.${process.pid}.part`;
  await mkdir(dirname(draft), { recursive: true, mode: 0o700 });
  await writeFile(draft, `${JSON.stringify(login, null, 2)}\n`, { mode: 0o600 });
  await rename(draft, loginPath());
}

export function forgetLogin(): Promise<void> {
  return rm(loginPath(), { force: true });
}
