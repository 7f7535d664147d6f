import { authenticate, createSession, type Principal, SESSION_DAYS, type Store } from "@aftershock/store";
import type { CookieOptions, Request } from "express";
import type { Context } from "../graphql/context";

const SESSION_COOKIE = "aftershock_session";

/** A request with an `Authorization: Bearer` header is judged by that alone, and never falls back on its cookie. */
export async function identify(store: Store, request: Request): Promise<Principal | undefined> {
  const bearer = /^Bearer\b\s*(.*)$/i.exec(request.headers.authorization ?? "");
  if (bearer) return authenticate(store, "TOKEN", bearer[1]);
  const secret = readCookie(request, SESSION_COOKIE);
  return secret ? authenticate(store, "SESSION", secret) : undefined;
}

/** Signs the browser in, for the rest of this request too. */
export async function beginSession(context: Context, userId: string): Promise<void> {
  const secret = await createSession(context.db, userId);
  context.response.cookie(SESSION_COOKIE, secret, { ...cookieOptions(context), maxAge: SESSION_DAYS * 86_400_000 });
  context.request.headers.cookie = `${SESSION_COOKIE}=${secret}`;
  delete context.request.headers.authorization;
}

export function clearSessionCookie(context: Context): void {
  context.response.clearCookie(SESSION_COOKIE, cookieOptions(context));
}

export function cookieOptions({ baseUrl }: Context): CookieOptions {
  return { httpOnly: true, sameSite: "lax", secure: baseUrl.startsWith("https:"), path: "/" };
}

export function readCookie(request: Request, name: string): string | undefined {
  return request.headers.cookie
    ?.split(/;\s*/)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}
