import { createToken, type NewToken, splitPermission } from "@aftershock/store";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { rulesOf } from "../graphql/access";
import { DOWNLOADS } from "../http/download";
import { type Answer, furnish, startTestApi, type TestApi, TestCaller, type Things } from "../testing";
import {
  documentOf,
  holdsId,
  NESTED_OPERATIONS,
  type Operation,
  ROOT_OPERATIONS,
  sampleOf,
  variablesOf,
} from "./testing/operations";
import { ACTORS, type Actor, DOWNLOAD_RULES, RULES, UPLOADERS } from "./testing/rules";
import { type Snapshot, takeSnapshot } from "./testing/snapshot";

/** What everything of the team under test is called, and everything of the outsider's team. */
const PRIVATE = "private-name";
const FOREIGN = "foreign-name";
const STRANGERS: Actor[] = ["anonymous", "expiredToken", "outsider", "administrator", "otherProjectToken"];
const REFUSALS = ["UNAUTHENTICATED", "FORBIDDEN", "NOT_FOUND"];
const PASSWORD = "a long enough password";

let api: TestApi;
let callers: Record<Actor, TestCaller>;
let own: Things;
let foreign: Things;
let missing: Things;
let snapshot: Snapshot;

/** Arguments without which a call would not be about the team's things, or would fail for another reason. */
const EXTRAS: Record<string, (things: Things) => object> = {
  addComment: ({ run }) => ({ runId: run }),
  createProject: ({ team }) => ({ teamId: team }),
  signIn: () => ({ password: PASSWORD }),
};

beforeAll(async () => {
  api = await startTestApi();
  const owner = await api.addUser();
  const outsider = await api.addUser();
  const guest = await api.addUser();
  [own, foreign] = [await furnish(api, owner, PRIVATE), await furnish(api, outsider, FOREIGN)];
  missing = Object.fromEntries(Object.keys(own).map((kind) => [kind, crypto.randomUUID()])) as Things;
  await owner.mutate("shareDataset", { id: own.dataset, teamId: guest.teamId });
  const { db } = api.store;
  const bytes = new Uint8Array(1);
  await db.jobFile.create({ data: { jobId: own.job, name: "forecast.csv", contentType: "text/csv", size: 1, bytes } });
  await db.user.update({
    where: { id: (await api.addUser({ password: PASSWORD })).id },
    data: { email: "someone@example.org" },
  });
  const token = async (limits: Partial<NewToken>): Promise<TestCaller> =>
    TestCaller.withToken(api.url, (await createToken(db, { userId: owner.id, name: "limited", ...limits })).secret);
  callers = {
    anonymous: new TestCaller(api.url, { authorization: "Bearer" }),
    expiredToken: await token({ expiresAt: new Date(0) }),
    outsider,
    administrator: await api.addUser({ isAdmin: true }),
    guest,
    viewer: await api.addUser({ teamId: own.team, role: "VIEWER" }),
    editor: await api.addUser({ teamId: own.team, role: "EDITOR" }),
    owner,
    readOnlyToken: await token({ readOnly: true }),
    projectToken: await token({ projectId: own.project }),
    otherProjectToken: await token({ projectId: await owner.createProject("Another") }),
  };
  snapshot = await takeSnapshot(api.store);
});
afterAll(() => api.close());

async function call(actor: Actor, operation: Operation, things: Things, overrides: object = {}): Promise<Answer> {
  const query = documentOf(operation, 2);
  const variables = { ...variablesOf(operation, things), ...EXTRAS[operation.name]?.(things), ...overrides };
  if (operation.kind !== "subscription") return callers[actor].ask(query, variables);
  for await (const first of callers[actor].subscribe(query, variables)) return first;
  throw new Error("The subscription ended with no event.");
}

function codeOf({ data, errors }: Answer, { kind, name }: Operation): string | undefined {
  if (kind !== "mutation") return errors?.[0].extensions.code;
  expect(errors, "A mutation fails in its payload").toBeUndefined();
  return data[name].error?.code;
}

it("has a rule for every root field and file route, and for nothing else", () => {
  expect(Object.keys(RULES).sort()).toEqual(ROOT_OPERATIONS.map(({ name }) => name).sort());
  expect(Object.keys(DOWNLOAD_RULES).sort()).toEqual(DOWNLOADS.map(({ collection }) => collection).sort());
});

describe.each(ROOT_OPERATIONS)("$kind $name", (operation) => {
  const allowed = RULES[operation.name] ?? [];

  it("refuses all others, in the words for a missing thing, and changes nothing for them", async () => {
    const ids = operation.path[0].args.filter(holdsId).filter(({ name }) => name in variablesOf(operation, own));
    for (const actor of ACTORS.filter((one) => !allowed.includes(one))) {
      const answer = await call(actor, operation, own);
      expect(REFUSALS, actor).toContain(codeOf(answer, operation));
      expect(JSON.stringify(answer), actor).not.toContain(PRIVATE);
      // One who may read a dataset but not train in its project is rightly told that the project is at fault.
      const isComparable =
        actor === "outsider" ||
        (actor === "viewer" && ids.length === 1 && !/^dataset:use$/.test(rulesOf(ids[0]).permission ?? ""));
      if (isComparable) expect(answer, actor).toEqual(await call(actor, operation, missing));
    }
    if (operation.kind === "mutation") expect(await snapshot.changed()).toEqual([]);
  });

  it("admits those whom its rule names, and shows them nothing of other teams", async () => {
    for (const actor of allowed) {
      const answer = await call(
        actor,
        operation,
        own,
        operation.name.endsWith("hareDataset") ? { teamId: foreign.team } : {},
      );
      expect([undefined, "BAD_INPUT", "CONFLICT"], `${actor}: ${JSON.stringify(answer.errors)}`).toContain(
        codeOf(answer, operation),
      );
      if (STRANGERS.includes(actor)) expect(JSON.stringify(answer), actor).not.toContain(PRIVATE);
      if (actor !== "outsider") expect(JSON.stringify(answer), actor).not.toContain(FOREIGN);
      if (actor === "guest") {
        for (const kind of ["run", "comment", "job", "upload", "project", "schedule", "sweep"] as const) {
          expect(JSON.stringify(answer), kind).not.toContain(own[kind]);
        }
      }
      if (operation.kind !== "mutation") continue;
      await vi.waitUntil(async () => (await api.store.db.import.count({ where: { status: "RUNNING" } })) === 0, 60_000);
      await snapshot.restore();
    }
  });
});

describe("another team's id as an argument", () => {
  const cases = [...ROOT_OPERATIONS, ...NESTED_OPERATIONS].flatMap((operation) =>
    operation.path[operation.path.length - 1].args
      // A dataset is shared by naming another team.
      .filter((argument) => holdsId(argument) && rulesOf(argument).permission !== "team:address")
      .map((argument) => ({ operation, argument, title: `${operation.name}(${argument.name})` })),
  );

  it.each(cases)("looks missing to $title", async ({ operation, argument }) => {
    const answer = await call("owner", operation, own, { [argument.name]: sampleOf(argument, foreign) });
    expect(REFUSALS).toContain(codeOf(answer, operation));
    expect(answer).toEqual(await call("owner", operation, own, { [argument.name]: sampleOf(argument, missing) }));
  });

  it("has changed nothing", async () => expect(await snapshot.changed()).toEqual([]));
});

describe("file routes", () => {
  async function expectAudience(
    allowed: readonly Actor[],
    send: (caller: TestCaller, things: Things) => Promise<Response>,
  ): Promise<void> {
    const outcome = async (actor: Actor, things: Things): Promise<[number, string]> => {
      const response = await send(callers[actor], things);
      return [response.status, await response.text()];
    };
    for (const actor of ACTORS) {
      const [status, body] = await outcome(actor, own);
      expect(allowed.includes(actor) ? [200, 201] : [401, 403, 404], `${actor}: ${body}`).toContain(status);
      if (!allowed.includes(actor)) expect([status, body], actor).toEqual(await outcome(actor, missing));
    }
    expect(await outcome("owner", foreign)).toEqual(await outcome("owner", missing));
  }

  it.each(DOWNLOADS)("serve /downloads/$collection by its rule", ({ collection, permission }) => {
    const { file, actors = [] } = DOWNLOAD_RULES[collection] ?? {};
    const [kind] = splitPermission(permission);
    return expectAudience(actors, (caller, things) => caller.fetch(`/downloads/${collection}/${things[kind]}/${file}`));
  });

  it("take uploads by their rule", () =>
    expectAudience(UPLOADERS, (caller, { project }) =>
      caller.fetch(`/uploads?projectId=${project}&name=events.csv`, { method: "POST", body: "time\n1" }),
    ));
});
