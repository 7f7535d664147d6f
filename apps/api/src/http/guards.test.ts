import { describeModels } from "@aftershock/process";
import { createToken, MOST_ACTIVE_WORK } from "@aftershock/store";
import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { LIMITS } from "../limits";
import { type Answer, sampleCsv, startTestApi, type TestApi, TestCaller, type TestUser } from "../testing";

const PASSWORD = "a long enough password";
let api: TestApi;
let user: TestUser;
let projectId: string;
let datasetId: string;
let versionId: string;

beforeAll(async () => {
  api = await startTestApi({ publicUrl: "https://aftershock.example.org" });
  user = await api.addUser({ password: PASSWORD });
  projectId = await user.createProject();
  ({ id: datasetId, versionId } = await user.importDataset(projectId, sampleCsv()));
});
afterAll(() => api.close());

const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, i) => part(i)).join(" ");
const codeOf = ({ errors }: Answer): string | undefined => errors?.[0].extensions.code;

function post(body: string, headers: Record<string, string> = {}): Promise<Response> {
  return user.fetch("/graphql", { method: "POST", headers: { "content-type": "application/json", ...headers }, body });
}

describe("limits", () => {
  it.each<[string, () => string]>([
    ["depth", () => `{ dataset(id: "x") { ${times(7, () => "version { dataset {")} id ${"} }".repeat(7)} } }`],
    ["aliases", () => `{ ${times(LIMITS.queryAliases + 1, (i) => `a${i}: viewer { id }`)} }`],
    ["directives", () => `{ viewer { ${times(LIMITS.queryDirectives + 1, () => "id @skip(if: false)")} } }`],
    ["tokens", () => `{ viewer { ${times(LIMITS.queryTokens, () => "id")} } }`],
    [
      "cost",
      () =>
        `{ runs { nodes { ...F0 } } } ${times(18, (i) => `fragment F${i} on Run { ...F${i + 1} ...F${i + 1} }`)} fragment F18 on Run { id }`,
    ],
    ["page size", () => `{ runs(first: ${LIMITS.pageSize + 1}) { totalCount } }`],
    ["ids", () => `{ runs(ids: [${times(LIMITS.pageSize + 1, () => '"x"')}]) { totalCount } }`],
    [
      "computations",
      () =>
        `{ datasetVersion(id: "${versionId}") { ${times(LIMITS.computations + 1, (i) => `a${i}: view { eventCount }`)} } }`,
    ],
    [
      "JSON depth",
      () =>
        `mutation { startRun(datasetId: "${datasetId}", options: ${"[".repeat(20)}${"]".repeat(20)}) { error { code } } }`,
    ],
  ])("refuse too much %s", async (_, query) => {
    const answer = await user.ask(query());
    expect(codeOf(answer) ?? answer.data.startRun?.error.code, JSON.stringify(answer).slice(0, 300)).toBe(
      "LIMIT_EXCEEDED",
    );
  });

  it("hold for subscriptions too", async () => {
    const events = user.subscribe(
      `subscription { runUpdated(id: "x") { ${times(LIMITS.queryAliases + 1, (i) => `a${i}: id`)} } }`,
    );
    expect(codeOf((await events.next()).value)).toBe("LIMIT_EXCEEDED");
  });

  it("refuse lists that multiply each other", async () => {
    const nested = "sweep { trials { sweep { trials { id } } } }";
    const { run } = await user.mutate(
      "startSweep",
      { datasetId, model: "poisson", seeds: [...Array(100).keys()] },
      "run: sweep { id }",
    );
    expect(codeOf(await user.ask(`{ runs(sweepId: "${run.id}", first: 100) { nodes { ${nested} } } }`))).toBe(
      "LIMIT_EXCEEDED",
    );
    await user.mutate("cancelSweep", { id: run.id });
  });

  it("refuse a large body, and leave room for introspection", async () => {
    expect((await post(JSON.stringify({ query: " ".repeat(LIMITS.bodyBytes) }))).status).toBe(413);
    expect((await user.ask(getIntrospectionQuery())).errors).toBeUndefined();
  });

  it("stop a team at its share of work, however many ask at once, and no other team", async () => {
    const busy = await api.addUser();
    const { id } = await busy.importDataset(await busy.createProject(), sampleCsv());
    const start = (caller: TestCaller, dataset: string) =>
      caller.mutate("startRun", { datasetId: dataset, model: "poisson" });
    const answers = await Promise.all(Array.from({ length: MOST_ACTIVE_WORK + 3 }, () => start(busy, id)));
    expect(answers.flatMap(({ error }) => error?.code ?? [])).toEqual(Array(3).fill("LIMIT_EXCEEDED"));
    expect((await start(user, datasetId)).error).toBeNull();
  });

  it("bound every numeric option of every model", async () => {
    const numeric = describeModels().flatMap(({ name, options }) =>
      options
        .filter(({ type }) => type === "integer" || type === "number")
        .map((option) => ({ model: name, ...option })),
    );
    expect(numeric.length).toBeGreaterThan(50);
    expect(numeric.filter(({ type, maximum }) => type === "integer" && !(Number(maximum) <= 1e7))).toEqual([]);
    const { error } = await user.mutate("startRun", { datasetId, model: "hhp", options: { batchSize: 1e9 } });
    expect(error).toMatchObject({ code: "BAD_INPUT", message: expect.stringContaining("batchSize") });
  });

  it("refuse text that the database cannot hold", async () => {
    const mutation = "mutation($name: String!) { createProject(name: $name) { error { code field } } }";
    for (const name of ["a\0b", "\ud800", " ", "x".repeat(201)]) {
      expect((await user.ask(mutation, { name })).data.createProject.error).toEqual({
        code: "BAD_INPUT",
        field: "name",
      });
    }
  });
});

describe("a browser", () => {
  const body = JSON.stringify({ query: "mutation { signOut { signedOut } }" });

  it("is given a cookie that scripts, other sites and plain HTTP never see", async () => {
    const query = `mutation { signIn(email: "${user.email}", password: "${PASSWORD}") { error { code } } }`;
    const [cookie] = (await post(JSON.stringify({ query }))).headers.getSetCookie();
    expect(cookie.split("; ")).toEqual(expect.arrayContaining(["HttpOnly", "Secure", "SameSite=Lax"]));
  });

  it("cannot be made to act by another site's page", async () => {
    const foreign = { origin: "https://other.example.org" };
    expect((await post(body, foreign)).status).toBe(403);
    expect((await post(body, { "sec-fetch-site": "same-site" })).status).toBe(403);
    expect((await post(body, { "content-type": "text/plain" })).status).toBe(400);
    expect(
      (await user.fetch(`/graphql?query=${JSON.parse(body).query}`, { headers: { "apollo-require-preflight": "1" } }))
        .status,
    ).toBe(405);
    expect(
      (await user.fetch(`/uploads?projectId=${projectId}&name=a`, { method: "POST", headers: foreign })).status,
    ).toBe(403);
    expect((await post(body, { origin: "https://aftershock.example.org" })).status).toBe(200);
  });

  it("is told to run, frame and keep nothing", async () => {
    expect(Object.fromEntries((await post(body)).headers)).toMatchObject({
      "content-security-policy": "default-src 'none';frame-ancestors 'none'",
      "cache-control": "no-store",
    });
  });
});

describe("a failure", () => {
  it("of the server's own is logged, and told only by its code", async () => {
    await api.store.pool.query(`ALTER TABLE "Comment" RENAME TO "Misplaced"`);
    const { errors } = await user.ask("{ comments { totalCount } }");
    await api.store.pool.query(`ALTER TABLE "Misplaced" RENAME TO "Comment"`);
    expect(errors).toMatchObject([{ extensions: { code: "INTERNAL" } }]);
    expect(JSON.stringify(errors)).not.toMatch(/Comment|prisma|\.ts/);
    expect(api.log.join("")).toContain("Comment");
  });

  it("to read a request does not repeat the secrets in it", async () => {
    const query = 'mutation($password: String!) { signIn(email: "a@b", password: $password) { error { code } } }';
    const answers = [
      await post(JSON.stringify({ query, variables: { password: [PASSWORD] } })),
      await post(`{"password": ${PASSWORD}}`),
    ];
    for (const answer of answers) {
      expect(answer.status).toBe(400);
      expect(await answer.text()).not.toMatch(/a long|stack/);
    }
    expect(api.log.join("")).not.toMatch(/a long enough|aft_/);
  });
});

describe("an open subscription", () => {
  async function open(caller: TestCaller): Promise<AsyncIterableIterator<Answer> & { runId: string }> {
    const { run } = await user.mutate("startRun", { datasetId, model: "poisson" }, "run { id }");
    const events = caller.subscribe(`subscription { runUpdated(id: "${run.id}") { status } }`);
    expect((await events.next()).value.data.runUpdated.status).toBe("QUEUED");
    return Object.assign(events, { runId: run.id });
  }

  async function expectEnd(events: AsyncIterator<Answer>, code: string): Promise<void> {
    expect(codeOf((await events.next()).value)).toBe(code);
    expect((await events.next()).done).toBe(true);
  }

  it("follows its run to the end", async () => {
    const events = await open(user);
    await user.mutate("cancelRun", { id: events.runId });
    expect((await events.next()).value.data.runUpdated.status).toBe("CANCELLED");
    expect((await events.next()).done).toBe(true);
  });

  it("ends when its token is revoked, though its run has not changed", async () => {
    const { secret, token } = await user.mutate("createToken", { name: "watcher" }, "secret token { id }");
    const events = await open(TestCaller.withToken(api.url, secret));
    await user.mutate("revokeToken", { id: token.id });
    await expectEnd(events, "UNAUTHENTICATED");
  });

  it("sends nothing more once its token has expired", async () => {
    const { secret, credential } = await createToken(api.store.db, { userId: user.id, name: "brief" });
    const events = await open(TestCaller.withToken(api.url, secret));
    await api.store.db.credential.update({ where: { id: credential.id }, data: { expiresAt: new Date() } });
    await user.mutate("cancelRun", { id: events.runId });
    await expectEnd(events, "UNAUTHENTICATED");
  });

  it("ends when its caller is removed from the team", async () => {
    const member = await api.addUser({ teamId: user.teamId });
    const events = await open(member);
    const { id } = await api.store.db.membership.findFirstOrThrow({
      where: { userId: member.id, teamId: user.teamId },
    });
    await user.mutate("removeMember", { membershipId: id });
    await expectEnd(events, "NOT_FOUND");
  });
});
