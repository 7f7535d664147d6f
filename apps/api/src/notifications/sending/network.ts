import { lookup } from "node:dns/promises";
import { request as httpRequest, type IncomingHttpHeaders } from "node:http";
import { request as httpsRequest } from "node:https";
import { isIP, type LookupFunction } from "node:net";

export interface Post {
  url: URL;
  /** The only addresses that may be connected to. */
  addresses: string[];
  headers: Record<string, string>;
  body: string;
  signal: AbortSignal;
}

/** All that a webhook does outside the process. */
export interface Network {
  resolve(hostname: string): Promise<string[]>;
  post(request: Post): Promise<{ status: number; headers: IncomingHttpHeaders }>;
}

export const SYSTEM_NETWORK: Network = {
  resolve: async (hostname) => (await lookup(hostname, { all: true })).map(({ address }) => address),
  post: ({ url, addresses, headers, body, signal }) =>
    new Promise((resolve, reject) => {
      const send = url.protocol === "https:" ? httpsRequest : httpRequest;
      // With no agent there is neither a proxy nor a kept connection, so the socket goes where `lookup` says.
      const options = { method: "POST", headers, signal, agent: false, lookup: answerWith(addresses) };
      const request = send(url, options, (response) => {
        resolve({ status: response.statusCode ?? 0, headers: response.headers });
        response.destroy();
      });
      request.on("error", reject);
      request.on("close", () => reject(new Error("The connection closed with no answer")));
      request.end(body);
    }),
};

/** Stands in for DNS, so that a name cannot lead elsewhere between the check of its addresses and the connection. */
function answerWith(addresses: string[]): LookupFunction {
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_hostname, { all }, answer) =>
    setImmediate(() => (all ? answer(null, found) : answer(null, found[0].address, found[0].family)));
}
