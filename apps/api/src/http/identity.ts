import { authenticate, type Principal, type Store } from "@aftershock/store";
import type { Request } from "express";

export const SESSION_COOKIE = "aftershock_session";

/** A request with an `Authorization: Bearer` header is judged by that alone, and never falls back on its cookie. */
export async function identify(store: Store, request: Request): Promise<Principal | undefined> {
  const bearer = /^Bearer\b\s*(.*)$/i.exec(request.headers.authorization ?? "");
  if (bearer) return authenticate(store, "TOKEN", bearer[1]);
  const secret = readCookie(request, SESSION_COOKIE);
  return secret ? authenticate(store, "SESSION", secret) : undefined;
}

export function readCookie(request: Request, name: string): string | undefined {
  return request.headers.cookie
    ?.split(/;\s*/)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}
