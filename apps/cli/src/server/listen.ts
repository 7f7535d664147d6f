import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "@aftershock/base";

/** Listens, or says why it cannot. `flag` is how the user would choose another port. */
export async function listen(
  handler: RequestListener,
  { host, port, flag }: { host: string; port: number; flag: string },
): Promise<{ server: Server; url: string }> {
  // A large upload on a slow line may take longer than Node's five minutes.
  const server = createServer({ requestTimeout: 3_600_000, keepAliveTimeout: 65_000 }, handler).listen(port, host);
  await once(server, "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    if (code === "EADDRINUSE")
      throw new InputError(`Port ${port} is already in use. Stop what uses it, or pass ${flag}.`);
    throw new InputError(`Cannot listen on ${host}, port ${port} (${message}). Pass another --host or ${flag}.`);
  });
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  const name = reachable.includes(":") ? `[${reachable}]` : reachable;
  return { server, url: `http://${name}:${(server.address() as AddressInfo).port}` };
}
