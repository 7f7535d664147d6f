import { hostname } from "node:os";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { InputError } from "@aftershock/base";
import { ApiError, Client, graphql } from "@aftershock/client";
import { type Command, Option } from "commander";
import { inert, type OutputFlags, printResult, warn, withOutput } from "../output";
import { remote, withExitCodes } from "./connect";
import { forgetLogin, loginPath, readLogin, type SavedLogin, saveLogin } from "./saved-login";
import { RevokeToken } from "./tokens";

interface LoginFlags extends OutputFlags {
  email?: string;
  withToken?: boolean;
}

// The fields of a mutation run in order, so the session lasts just long enough to create the token.
const TradePassword = graphql(`mutation TradePassword($email: String!, $password: String!, $name: String!) {
  signIn(email: $email, password: $password) { error { code message } }
  createToken(name: $name) { secret token { id } }
  signOut { signedOut }
}`);

const Viewer = graphql("query Viewer { viewer { id name email isAdmin } }");

export function registerLogin(program: Command): void {
  const login = program
    .command("login")
    .description("sign in to a server, and keep a token for later commands")
    .argument("[url]", "the server's address (default: AFTERSHOCK_URL)")
    .option("--email <address>", "the account; the password is asked for, or read from standard input")
    .addOption(
      new Option("--with-token", "use an API token, asked for or read from standard input").conflicts("email"),
    );
  withOutput(
    login,
    "login https://aftershock.example.org",
    "login http://127.0.0.1:4280 --with-token < token.txt",
  ).action((url: string | undefined, flags: LoginFlags) => withExitCodes(() => logIn(url, flags)));

  const logout = program.command("logout").description("forget the saved token, and revoke it if `login` created it");
  withOutput(logout, "logout").action(async (flags: OutputFlags) => {
    const saved = await readLogin();
    const revoked = await revoke(saved);
    await forgetLogin();
    printResult(flags, { url: saved?.url ?? null, revoked }, () => (saved ? "Signed out." : "No login was saved."));
  });

  const whoami = program.command("whoami").description("show the server and the account that commands use");
  withOutput(whoami, "whoami").action(
    remote(async (client, flags: OutputFlags) => printAccount(client, await accountOf(client), flags)),
  );
}

async function logIn(address: string | undefined, flags: LoginFlags): Promise<void> {
  if (!address && !process.env.AFTERSHOCK_URL) throw new InputError("Name the server: aftershock login URL.");
  const anonymous = new Client({ url: address, token: "" });
  const { url } = anonymous;
  const login = flags.withToken ? { url, token: await ask("Token", true) } : await tradePassword(anonymous, flags);
  const client = new Client(login);
  const account = await accountOf(client);
  const earlier = await readLogin().catch(() => undefined);
  await saveLogin(login);
  if (earlier?.token !== login.token) await revoke(earlier);
  if (process.env.AFTERSHOCK_TOKEN) warn("AFTERSHOCK_TOKEN is set, and is used in place of the saved token.");
  printAccount(client, account, flags);
  process.stderr.write(`The token is kept in ${loginPath()}.\n`);
}

async function tradePassword(client: Client, flags: LoginFlags): Promise<SavedLogin> {
  if (!flags.email && !process.stdin.isTTY) {
    throw new InputError("Pass --email or --with-token, with the password or the token on standard input.");
  }
  const email = flags.email ?? (await ask("Email", false));
  const variables = { email, password: await ask("Password", true), name: `Command line on ${hostname()}` };
  const { signIn, createToken } = await client.query(TradePassword, variables);
  if (signIn.error || !createToken.secret) throw new InputError(signIn.error?.message ?? "No token was given out.");
  return { url: client.url, token: createToken.secret, tokenId: createToken.token?.id };
}

type Account = { id: string; name: string; email: string };

async function accountOf(client: Client): Promise<Account> {
  const { viewer } = await client.query(Viewer);
  if (!viewer) throw new ApiError("UNAUTHENTICATED", "The token is not valid.");
  return viewer;
}

function printAccount({ url }: Client, account: Account, flags: OutputFlags): void {
  printResult(flags, { url, ...account }, () => inert(`Signed in to ${url} as ${account.name} (${account.email}).`));
}

async function revoke(login: SavedLogin | undefined): Promise<boolean> {
  if (!login?.tokenId) return false;
  try {
    await new Client(login).mutate(RevokeToken, { id: login.tokenId });
    return true;
  } catch (error) {
    const isGone = error instanceof ApiError && error.code === "UNAUTHENTICATED";
    if (!isGone) warn(`The token for ${login.url} could not be revoked. Revoke it in the web app.`);
    return isGone;
  }
}

/** A line from the terminal, or else the first line of standard input. */
async function ask(what: string, isSecret: boolean): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0];
  const output = isSecret ? new Writable({ write: (_, __, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  terminal.once("SIGINT", () => process.exit(130));
  if (isSecret) process.stderr.write(`${what}: `);
  try {
    return await terminal.question(`${what}: `);
  } finally {
    terminal.close();
    if (isSecret) process.stderr.write("\n");
  }
}
