import { InputError } from "@aftershock/base";
import { ApiError, Client, WorkError } from "@aftershock/client";
import { readLogin } from "./saved-login";

/** Makes a command's action of one that is handed a client first, and then commander's arguments. */
export function remote<Args extends unknown[]>(
  action: (client: Client, ...args: Args) => Promise<void>,
): (...args: Args) => Promise<void> {
  return (...args) => withExitCodes(async () => action(await connect(), ...args));
}

/** What the server refused is the user's to mend, like any bad input. A failure of the server or the work is not. */
export async function withExitCodes<Result>(action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof WorkError && error.work.status === "FAILED" && error.kind === "import") {
      throw new InputError(error.work.error ?? error.message);
    }
    if (!(error instanceof ApiError) || error.code === "INTERNAL" || error.code === "UNREACHABLE") throw error;
    throw new InputError(
      error.code === "UNAUTHENTICATED"
        ? "The token is unknown, expired or revoked. Run `aftershock login URL`, or set AFTERSHOCK_TOKEN."
        : error.message,
    );
  }
}

/** The environment comes first. A saved token is sent only to the server that it was saved for. */
export async function connect(): Promise<Client> {
  const { AFTERSHOCK_URL, AFTERSHOCK_TOKEN } = process.env;
  const saved = AFTERSHOCK_URL && AFTERSHOCK_TOKEN ? undefined : await readLogin();
  const address = AFTERSHOCK_URL || saved?.url;
  if (!address) {
    throw new InputError("No server is named. Run `aftershock login URL`, or set AFTERSHOCK_URL and AFTERSHOCK_TOKEN.");
  }
  const { url } = new Client({ url: address });
  const token = AFTERSHOCK_TOKEN || (saved?.url === url ? saved.token : undefined);
  if (!token)
    throw new InputError(`There is no token for ${url}. Run \`aftershock login ${url}\`, or set AFTERSHOCK_TOKEN.`);
  return new Client({ url, token });
}
