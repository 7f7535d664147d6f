import { checkEmail, createUser, type Database, findLink, TEXT_LIMITS, type User } from "@aftershock/store";
import { type Request, Router } from "express";
import * as openid from "openid-client";
import { Context } from "../graphql/context";
import { readCookie } from "../http/identity";
import { beginSession, cookieOptions } from "../http/session-cookie";
import type { Services } from "../services";
import { joinTeam } from "../teams/join-team";
import type { OidcSettings } from "./oidc-settings";

const FLOW_COOKIE = "aftershock_oidc";

/** Why a sign-in was refused. The sign-in page is given it as `?error=`. */
class Refusal extends Error {
  constructor(readonly reason: "oidc-no-account" | "oidc-unverified" | "oidc-not-linked") {
    super(reason);
  }
}

/** The authorization code flow, with PKCE, state and nonce kept in a short-lived cookie. */
export function oidcRoutes(services: Services): Router {
  const { oidc, logger } = services;
  const router = Router();
  if (!oidc) return router;
  let provider: openid.Configuration | undefined;
  const step = (path: string, advance: (context: Context, provider: openid.Configuration) => Promise<string>) =>
    router.get(path, async (request, response) => {
      try {
        provider ??= await discover(oidc);
        response.redirect(await advance(await Context.of(services, request, response), provider));
      } catch (error) {
        // The error's cause may hold the provider's tokens.
        logger.warn({ reason: error instanceof Error ? error.message : "unknown" }, "A single sign-on failed");
        response.redirect(`/sign-in?error=${error instanceof Refusal ? error.reason : "oidc-failed"}`);
      }
    });
  step("/oidc", begin);
  step("/oidc/callback", (context, configuration) => finish(context, configuration, oidc));
  return router;
}

function discover({ issuer, clientId, clientSecret }: OidcSettings): Promise<openid.Configuration> {
  const url = new URL(issuer);
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(url.hostname);
  return openid.discovery(url, clientId, clientSecret, undefined, {
    execute: isLocal ? [openid.allowInsecureRequests] : [],
  });
}

async function begin(context: Context, provider: openid.Configuration): Promise<string> {
  const verifier = openid.randomPKCECodeVerifier();
  const state = openid.randomState();
  const nonce = openid.randomNonce();
  const next = parameter(context.request, "next");
  const invitation = parameter(context.request, "invitation");
  const flow = new URLSearchParams({ verifier, state, nonce, next, invitation });
  context.response.cookie(FLOW_COOKIE, flow.toString(), { ...cookieOptions(context), maxAge: 600_000 });
  return openid.buildAuthorizationUrl(provider, {
    redirect_uri: `${context.baseUrl}/auth/oidc/callback`,
    scope: "openid email profile",
    code_challenge: await openid.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
    state,
    nonce,
  }).href;
}

async function finish(context: Context, provider: openid.Configuration, settings: OidcSettings): Promise<string> {
  const { request, response, baseUrl } = context;
  const flow = Object.fromEntries(new URLSearchParams(decodeURIComponent(readCookie(request, FLOW_COOKIE) ?? "")));
  response.clearCookie(FLOW_COOKIE, cookieOptions(context));
  if (!flow.state || !flow.nonce) throw new Error("The browser did not begin this sign-in, or took too long.");
  const tokens = await openid.authorizationCodeGrant(provider, new URL(baseUrl + request.originalUrl), {
    pkceCodeVerifier: flow.verifier,
    expectedState: flow.state,
    expectedNonce: flow.nonce,
  });
  const claims = tokens.claims();
  if (!claims) throw new Error("The provider sent no ID token.");
  const profile = claims.email ? claims : await openid.fetchUserInfo(provider, tokens.access_token, claims.sub);
  const signedInId = context.caller?.kind === "SESSION" ? context.caller.userId : undefined;
  const user = await context.write(async (db, record) => {
    const isInvited = Boolean(flow.invitation && (await findLink(db, "INVITATION", flow.invitation)));
    const mayJoin = isInvited || settings.signUp;
    const found = await accountOf(db, `${claims.iss} ${claims.sub}`, profile, { signedInId, mayJoin });
    if (found.disabledAt) throw new Refusal("oidc-no-account");
    if (isInvited) await joinTeam(db, flow.invitation, async () => found);
    await record("user.signedIn", found, { actorId: found.id, detail: settings.name });
    return found;
  });
  await beginSession(context, user.id);
  return /^\/(?!\/)[\w\-./?=&%]*$/.test(flow.next ?? "") ? flow.next : "/";
}

/**
 * An account that has a password is linked only while its holder is signed in. Nothing has verified the address that
 * it was created with, so a match of addresses alone could hand a person an account that another had set up.
 */
async function accountOf(
  db: Database,
  oidcSubject: string,
  profile: Record<string, unknown>,
  { signedInId, mayJoin }: { signedInId?: string; mayJoin: boolean },
): Promise<User> {
  const linked = await db.user.findUnique({ where: { oidcSubject } });
  if (linked) return linked;
  if (typeof profile.email !== "string" || profile.email_verified !== true) throw new Refusal("oidc-unverified");
  const user = await db.user.findUnique({ where: { email: checkEmail(profile.email) } });
  if (user) {
    if (user.id !== signedInId && (user.passwordHash || user.oidcSubject)) throw new Refusal("oidc-not-linked");
    return db.user.update({ where: { id: user.id }, data: { oidcSubject } });
  }
  if (!mayJoin) throw new Refusal("oidc-no-account");
  const name = typeof profile.name === "string" ? profile.name.trim().slice(0, TEXT_LIMITS.name) : "";
  return (await createUser(db, { email: profile.email, name: name || undefined, oidcSubject })).user;
}

function parameter({ query }: Request, name: string): string {
  const value = query[name];
  return typeof value === "string" ? value.slice(0, 500) : "";
}
