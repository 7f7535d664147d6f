import { authenticate, type Principal, type Store } from "@aftershock/store";
import type { Request } from "express";
import { sharedRead } from "./shared-reads";

export const SESSION_COOKIE = "aftershock_session";

/** A request with an `Authorization: Bearer` header is judged by that alone, and never falls back on its cookie. */
export async function identify(store: Store, request: Request): Promise<Principal | undefined> {
  const bearer = /^Bearer\b\s*(.*)$/i.exec(request.headers.authorization ?? "");
  const kind = bearer ? "TOKEN" : "SESSION";
  const secret = bearer ? bearer[1] : readCookie(request, SESSION_COOKIE);
  return secret ? sharedRead(store, `${kind} ${secret}`, () => authenticate(store, kind, secret)) : undefined;
}

export function readCookie(request: Request, name: string): string | undefined {
  return request.headers.cookie
    ?.split(/;\s*/)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}
