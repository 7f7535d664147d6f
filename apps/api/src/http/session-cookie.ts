import { createSession, SESSION_DAYS } from "@aftershock/store";
import type { CookieOptions } from "express";
import type { Context } from "../graphql/context";
import { SESSION_COOKIE } from "./identity";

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
