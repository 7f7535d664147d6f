import { resolve } from "node:path";
import { InputError } from "@aftershock/base";
import { folderHolder } from "@aftershock/services";
import { checkEmail, createLink, createToken, createUser, type Database, openStore } from "@aftershock/store";
import { formatTable, printResult } from "../output";
import { prepareDatabase, withDatabase } from "./database";
import type { DataDirFlags } from "./flags";

const RESET_LINK_HOURS = 24;

export async function addUser(email: string, flags: DataDirFlags & { name?: string; admin?: boolean }): Promise<void> {
  checkEmail(email);
  const added = await inTransaction(flags, { create: true }, async (db) => {
    const { user, team } = await createUser(db, { email, name: flags.name, isAdmin: flags.admin });
    const { secret } = await createToken(db, { userId: user.id, name: "admin add-user" });
    return { id: user.id, token: secret, email: user.email, teamId: team.id };
  });
  printResult(flags, added, ({ id, token }) =>
    [
      formatTable(
        [],
        [
          ["Account", id],
          ["API token", token],
        ],
      ),
      "The token is not shown again. For the web app, set a password with `aftershock admin reset-password`.",
    ].join("\n\n"),
  );
}

export async function resetPassword(email: string, flags: DataDirFlags): Promise<void> {
  const { secret } = await inTransaction(flags, { create: false }, async (db) => {
    const user = await db.user.findUnique({ where: { email: checkEmail(email) } });
    if (!user) throw new InputError(`${email} has no account. Add one with \`aftershock admin add-user\`.`);
    return createLink(db, { purpose: "PASSWORD_RESET", userId: user.id, hours: RESET_LINK_HOURS });
  });
  const server = process.env.AFTERSHOCK_PUBLIC_URL || folderHolder(resolve(flags.dataDir))?.url || "";
  const url = `${server.replace(/\/+$/, "")}/reset?token=${secret}`;
  printResult(
    flags,
    { url },
    () => `Open this on the server within ${RESET_LINK_HOURS} hours. It works once.\n  ${url}`,
  );
}

function inTransaction<Result>(
  { dataDir }: DataDirFlags,
  options: { create: boolean },
  change: (db: Database) => Promise<Result>,
): Promise<Result> {
  return withDatabase(dataDir, options, async (url) => {
    await prepareDatabase(url);
    const store = openStore(url, { connections: 1 });
    return store.db.$transaction(change).finally(store.close);
  });
}
