import { createSetupLink } from "@aftershock/store";
import { OAuth2Server } from "oauth2-mock-server";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { LIMITS } from "../limits";
import { startTestApi, type TestApi, TestCaller } from "../testing";
import { SignInThrottle } from "./sign-in-throttle";

const PASSWORD = "a long enough password";
const provider = new OAuth2Server();
let api: TestApi;

beforeAll(async () => {
  await provider.issuer.keys.generate("RS256");
  await provider.start(0, "127.0.0.1");
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  api = await startTestApi({
    oidc: { issuer: provider.issuer.url, clientId: "aftershock", name: "Campus", signUp: false },
  });
});
afterAll(() => Promise.all([api.close(), provider.stop()]));
afterEach(() => vi.useRealTimers());

const emailOf = async (caller: TestCaller): Promise<string | undefined> =>
  (await caller.get("{ viewer { email } }"))?.email;
const secretOf = (url: string): string => new URL(url).searchParams.get("token") ?? "";

async function signedIn(email: string, password = PASSWORD): Promise<TestCaller> {
  const browser = new TestCaller(api.url);
  expect((await browser.mutate("signIn", { email, password })).error).toBeNull();
  return browser;
}

it("gives the first account the example datasets and a run under way, through a link that works once", async () => {
  const fields = { token: await createSetupLink(api.store.db), email: "First@Example.org", password: PASSWORD };
  const browser = new TestCaller(api.url);
  expect((await browser.mutate("createFirstAccount", { ...fields, password: "short" })).error.field).toBe("password");
  const { viewer, project } = await browser.mutate(
    "createFirstAccount",
    fields,
    "viewer { email isAdmin } project { id }",
  );
  expect(viewer).toEqual({ email: "first@example.org", isAdmin: true });
  const datasets = await browser.get(
    `{ datasets(projectId: "${project.id}") { nodes { name version { eventCount } } } }`,
  );
  expect(datasets.nodes).toEqual([
    { name: "Earthquakes", version: { eventCount: 1707 } },
    { name: "Bird strikes", version: { eventCount: 10_000 } },
  ]);
  const [run] = (await browser.get("{ runs { nodes { id model status } } }")).nodes;
  expect([run.model, run.status, api.started]).toEqual(["hhp", "QUEUED", [{ kind: "run", id: run.id }]]);
  expect((await browser.mutate("createFirstAccount", { ...fields, email: "second@example.org" })).error.field).toBe(
    "token",
  );
  expect(await createSetupLink(api.store.db)).toBeUndefined();
});

describe("passwords", () => {
  it("fail in the same words for a wrong password and an unknown address", async () => {
    const { email } = await api.addUser({ password: PASSWORD });
    const [wrong, unknown] = await Promise.all(
      [email, "nobody@example.org"].map((one) =>
        new TestCaller(api.url).mutate("signIn", { email: one, password: "wrong" }),
      ),
    );
    expect(wrong.error.code).toBe("UNAUTHENTICATED");
    expect(unknown).toEqual(wrong);
  });

  it("end the other sessions when changed, and all of them when an administrator resets them", async () => {
    const { id, email } = await api.addUser({ password: PASSWORD });
    const administrator = await api.addUser({ isAdmin: true });
    const here = await signedIn(email);
    const there = await signedIn(email);
    expect(
      (await here.mutate("changePassword", { currentPassword: PASSWORD, password: "another password" })).error,
    ).toBeNull();
    expect([await emailOf(here), await emailOf(there)]).toEqual([email, undefined]);
    const token = secretOf((await administrator.mutate("createPasswordReset", { userId: id }, "url")).url);
    expect((await there.mutate("resetPassword", { token, password: PASSWORD })).error).toBeNull();
    expect([await emailOf(here), await emailOf(there)]).toEqual([undefined, email]);
    expect((await here.mutate("resetPassword", { token, password: PASSWORD })).error.field).toBe("token");
  });

  it("are not even checked once an account or an address has failed too often, until the window has passed", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const throttle = new SignInThrottle();
    const attempt = (email: string, address: string, isRight = false) =>
      throttle.attempt(email, address, async () => isRight);
    for (let count = 0; count < LIMITS.signInsPerAccount; count++) await attempt("target", `address ${count}`);
    await expect(attempt("target", "new address", true)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
    for (let count = 0; count < LIMITS.signInsPerAddress; count++) await attempt(`account ${count}`, "one address");
    await expect(attempt("new account", "one address", true)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
    vi.setSystemTime(Date.now() + LIMITS.signInMinutes * 60_000);
    expect(await attempt("target", "one address", true)).toBe(true);
  });
});

describe("tokens", () => {
  it("are stored only as hashes, and end when revoked or when their account is disabled", async () => {
    const user = await api.addUser();
    const administrator = await api.addUser({ isAdmin: true });
    const { secret, token } = await user.mutate("createToken", { name: "script" }, "secret token { id }");
    expect(JSON.stringify(await api.store.db.credential.findMany())).not.toContain(secret.slice(4));
    const script = TestCaller.withToken(api.url, secret);
    expect(await emailOf(script)).toBe(user.email);
    await user.mutate("revokeToken", { id: token.id });
    expect(await emailOf(script)).toBeUndefined();
    await administrator.mutate("administerAccount", { id: user.id, disabled: true });
    expect(await emailOf(user)).toBeUndefined();
  });

  it("cannot create tokens that outlive them", async () => {
    const expiresAt = new Date(Date.now() + 3_600_000);
    const { secret } = await (await api.addUser()).mutate("createToken", { name: "brief", expiresAt }, "secret");
    const { token } = await TestCaller.withToken(api.url, secret).mutate(
      "createToken",
      { name: "lasting" },
      "token { expiresAt }",
    );
    expect(token.expiresAt).toBe(expiresAt.toISOString());
  });
});

describe("OpenID Connect", () => {
  /** Goes to the provider and back as the person with these claims, and returns where the browser is sent at the end. */
  async function signOn(
    browser: TestCaller,
    claims: object,
    query = "",
    alter = (url: string) => url,
  ): Promise<string | null> {
    provider.service.removeAllListeners().on("beforeTokenSigning", ({ payload }) => Object.assign(payload, claims));
    const atProvider = (await browser.fetch(`/auth/oidc?${query}`)).headers.get("location") ?? "";
    const callback = (await fetch(atProvider, { redirect: "manual" })).headers.get("location") ?? "";
    return (await browser.fetch(alter(callback))).headers.get("location");
  }
  const person = (email: string): object => ({ sub: `id of ${email}`, email, email_verified: true });

  it("admits the invited, and knows them again by their subject", async () => {
    const owner = await api.addUser();
    const browser = new TestCaller(api.url);
    expect(await signOn(browser, person("new@example.org"))).toBe("/sign-in?error=oidc-no-account");
    const { url } = await owner.mutate("createInvitation", { teamId: owner.teamId, role: Symbol("EDITOR") }, "url");
    expect(await signOn(browser, person("new@example.org"), `invitation=${secretOf(url)}&next=/teams`)).toBe("/teams");
    expect(await browser.get(`{ team(id: "${owner.teamId}") { viewerRole } }`)).toEqual({ viewerRole: "EDITOR" });
    const later = new TestCaller(api.url);
    expect(
      await signOn(later, { ...person("new@example.org"), email: "renamed@example.org" }, "next=//elsewhere"),
    ).toBe("/");
    expect(await emailOf(later)).toBe("new@example.org");
  });

  it("links an account that has a password only while its holder is signed in", async () => {
    const { email } = await api.addUser({ password: PASSWORD });
    expect(await signOn(new TestCaller(api.url), person(email))).toBe("/sign-in?error=oidc-not-linked");
    expect(await signOn(await signedIn(email), person(email))).toBe("/");
    expect(await signOn(new TestCaller(api.url), person(email))).toBe("/");
  });

  it.each([
    ["an unverified address", { email_verified: false }, "oidc-unverified"],
    ["another nonce", { nonce: "another" }, "oidc-failed"],
    ["another audience", { aud: "another" }, "oidc-failed"],
    ["an expired token", { exp: 1 }, "oidc-failed"],
  ])("refuses %s", async (_, claims, reason) => {
    const { email } = await api.addUser();
    const browser = new TestCaller(api.url);
    expect(await signOn(browser, { ...person(email), ...claims })).toBe(`/sign-in?error=${reason}`);
    expect(await emailOf(browser)).toBeUndefined();
  });

  it("refuses an answer to a sign-in that this browser did not begin", async () => {
    const { email } = await api.addUser();
    const withOtherState = (url: string): string => url.replace("state=", "state=x");
    expect(await signOn(new TestCaller(api.url), person(email), "", withOtherState)).toBe("/sign-in?error=oidc-failed");
  });
});

it("has logged no password and no token", () => {
  expect(api.log.length).toBeGreaterThan(0);
  expect(api.log.join("")).not.toMatch(/a long enough|aft_|eyJ/);
});
