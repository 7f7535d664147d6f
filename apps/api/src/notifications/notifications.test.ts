import { createHmac } from "node:crypto";
import { ChangeFeed, failWork, type Notice, notify, recordActivity } from "@aftershock/store";
import pino from "pino";
import { afterAll, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { type Receivers, sampleCsv, startReceivers, startTestApi, type TestApi, type TestUser } from "../testing";
import { deleteOldNotifications } from "./expiry";
import { claimDelivery, settleDelivery, waitAfter } from "./sending/delivery-queue";
import { type Network, SYSTEM_NETWORK } from "./sending/network";
import { Sender } from "./sending/sender";
import { type SendingSettings, sendingFromEnvironment } from "./sending/settings";

const HOSTILE = "<b>x</b> <!channel> @here &\r\nBcc: thief@example.org";

let api: TestApi;
let receivers: Receivers;
let sending: SendingSettings;
let owner: TestUser;
let projectId: string;

/** Every name leads to the test's own receiver, and nothing else can be connected to. */
const network: Network = {
  resolve: async () => ["127.0.0.1"],
  post: (request) => {
    expect([request.addresses, request.url.port]).toEqual([["127.0.0.1"], new URL(receivers.webhookUrl).port]);
    return SYSTEM_NETWORK.post(request);
  },
};

beforeAll(async () => {
  receivers = await startReceivers();
  sending = sendingFromEnvironment({
    AFTERSHOCK_WEBHOOK_ALLOW: "127.0.0.1",
    AFTERSHOCK_SMTP_URL: receivers.smtpUrl,
    AFTERSHOCK_SMTP_FROM: "Aftershock <alarms@example.org>",
    AFTERSHOCK_SMTP_DOMAINS: "example.org",
  });
  api = await startTestApi({ sending });
  owner = await api.addUser();
});
afterAll(() => Promise.all([api.close(), receivers.close()]));
beforeEach(async () => {
  await api.store.db.notification.deleteMany();
  projectId = await owner.createProject();
  receivers.webhooks.length = 0;
  receivers.emails.length = 0;
  receivers.answer = (_, response) => response.writeHead(204).end();
});

function raise(notice: Partial<Notice> = {}): Promise<void> {
  return notify(api.store.db, { projectId, topic: "ALARM", type: "a.b", subjectId: "s", title: "Surge", ...notice });
}

function addChannel(kind: string, args: object = { url: receivers.webhookUrl }) {
  return owner.mutate("createChannel", { projectId, kind: Symbol(kind), ...args }, "channel { id destination } secret");
}

async function deliveries() {
  const fields = "id status attempts responseCode outcome nextAttemptAt";
  return (await owner.get(`{ deliveries(projectId: "${projectId}") { nodes { ${fields} } } }`)).nodes;
}

/** Runs senders, as so many servers would, until every delivery that is due has been tried. */
async function sendDue(servers = 1): Promise<void> {
  const { store } = api;
  const changes = await ChangeFeed.open(store.url);
  const services = { store, changes, sending, logger: pino({ enabled: false }) };
  const senders = Array.from({ length: servers }, () => new Sender(services, { network, baseUrl: "https://app.test" }));
  const due = () => store.db.delivery.count({ where: { status: "PENDING", nextAttemptAt: { lte: new Date() } } });
  await vi.waitUntil(async () => (await due()) === 0, { timeout: 60_000 });
  await Promise.all(senders.map((sender) => sender.close()));
  await changes.close();
}

function skipWaits() {
  return api.store.db.delivery.updateMany({ data: { nextAttemptAt: new Date(0) } });
}

it("signs a webhook, posts it to the address that was checked, and shows neither its secret nor its path", async () => {
  const origin = receivers.webhookUrl.replace("127.0.0.1", "receiver.invalid");
  const { channel, secret } = await addChannel("WEBHOOK", { url: `${origin}/private-path` });
  await raise({ title: HOSTILE, path: "/monitors/1", data: { kind: "surge" } });
  await sendDue();
  const [{ headers, body, path }] = receivers.webhooks;
  const key = Buffer.from(secret.replace("whsec_", ""), "base64");
  const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
  expect(headers["webhook-signature"]).toBe(`v1,${createHmac("sha256", key).update(signed).digest("base64")}`);
  expect(JSON.parse(body).data).toMatchObject({ title: HOSTILE, url: "https://app.test/monitors/1" });
  expect([path, channel.destination]).toEqual(["/private-path", origin]);
  expect(await deliveries()).toMatchObject([{ id: headers["webhook-id"], status: "DELIVERED", responseCode: 204 }]);
  const seen = JSON.stringify([await api.store.db.activity.findMany(), api.log]);
  for (const hidden of [secret, "private-path"]) expect(seen).not.toContain(hidden);
});

it("keeps users' text as text in Slack's markup and in an email's headers and HTML", async () => {
  await addChannel("SLACK");
  await addChannel("EMAIL", { recipients: ["Ada@example.org"] });
  await raise({ title: HOSTILE, body: "&".repeat(5000) });
  await sendDue();
  const { text, blocks } = JSON.parse(receivers.webhooks[0].body);
  expect(text).toContain("&lt;!channel&gt;");
  expect(receivers.webhooks[0].body).not.toMatch(/<[!b]|@here/);
  expect(blocks[1].text.text).toMatch(/^(&amp;){599}…$/);
  const [{ recipients, source }] = receivers.emails;
  expect(recipients).toEqual(["ada@example.org"]);
  expect(source.split("\r\n\r\n")[0]).not.toMatch(/^Bcc/im);
  expect(source.replaceAll("=\r\n", "").split("text/html")[1]).toContain("&lt;b&gt;x&lt;/b&gt;");
});

it("retries under the same id with growing waits, gives up, and can be told to try again", async () => {
  await addChannel("WEBHOOK");
  receivers.answer = (_, response) => response.writeHead(503, { "retry-after": "600" }).end();
  await raise();
  await sendDue();
  const [first] = await deliveries();
  expect(first).toMatchObject({ status: "PENDING", attempts: 1, responseCode: 503 });
  expect(Date.parse(first.nextAttemptAt) - Date.now()).toBeGreaterThan(500_000);
  const waits = Array.from({ length: 9 }, (_, index) => waitAfter(index + 1) ?? 0);
  expect(waits).toEqual(waits.toSorted((a, b) => a - b));
  await api.store.db.delivery.updateMany({ data: { attempts: 9, nextAttemptAt: new Date(0) } });
  await sendDue();
  expect(await deliveries()).toMatchObject([{ status: "FAILED", attempts: 10, nextAttemptAt: null }]);
  receivers.answer = (_, response) => response.end();
  await owner.mutate("retryDelivery", { id: first.id });
  await skipWaits();
  await sendDue();
  expect(await deliveries()).toMatchObject([{ status: "DELIVERED", attempts: 11 }]);
  expect(receivers.webhooks.map(({ headers }) => headers["webhook-id"])).toEqual(Array(3).fill(first.id));
});

it("sends each once from several servers, and takes over from one that died", async () => {
  const { db } = api.store;
  for (const kind of ["WEBHOOK", "WEBHOOK", "SLACK"]) await addChannel(kind);
  await raise();
  const dead = await claimDelivery(db);
  const others = await Promise.all(Array.from({ length: 6 }, () => claimDelivery(db)));
  expect(others.filter(Boolean)).toHaveLength(2);
  await db.delivery.updateMany({ data: { heldUntil: new Date(0) } });
  for (let count = 0; count < 7; count++) await raise();
  await sendDue(3);
  const ids = receivers.webhooks.map(({ headers }) => headers["webhook-id"]);
  expect([ids.length, new Set(ids).size]).toEqual([24, 24]);
  if (dead) await settleDelivery(db, dead, { result: "failed", message: "Late" }, true);
  expect(await db.delivery.count({ where: { status: "DELIVERED" } })).toBe(24);
});

it("keeps a channel to its rate, with alarms first", async () => {
  const { db } = api.store;
  await addChannel("WEBHOOK");
  for (let count = 0; count < 61; count++) await raise({ topic: count < 60 ? "FINISHED" : "ALARM" });
  const [alarm, waiting, ...sent] = await db.delivery.findMany({ orderBy: { id: "desc" } });
  const data = { status: "DELIVERED", lastAttemptAt: new Date() } as const;
  await db.delivery.updateMany({ where: { id: { in: sent.map(({ id }) => id) } }, data });
  expect((await claimDelivery(db))?.id).toBe(alarm.id);
  await settleDelivery(db, { id: alarm.id, attempts: 1 }, { result: "delivered", message: "" }, true);
  expect(await claimDelivery(db)).toBeUndefined();
  await db.delivery.updateMany({ data: { lastAttemptAt: new Date(0) } });
  expect((await claimDelivery(db))?.id).toBe(waiting.id);
});

it("mails again only those whom the mail server put off", async () => {
  await addChannel("EMAIL", { recipients: ["ada@example.org", "busy@example.org"] });
  receivers.rejections.set("busy@example.org", 451);
  await raise();
  await sendDue();
  expect(await deliveries()).toMatchObject([{ status: "PENDING", outcome: expect.stringContaining("busy@") }]);
  receivers.rejections.clear();
  await skipWaits();
  await sendDue();
  expect(receivers.emails.map(({ recipients }) => recipients)).toEqual([["ada@example.org"], ["busy@example.org"]]);
});

it("sends only a channel's topics, a test even while it is paused, and ten tests a minute", async () => {
  const { id } = (await addChannel("WEBHOOK", { url: receivers.webhookUrl, topics: [Symbol("FAILURE")] })).channel;
  await raise();
  await owner.mutate("updateChannel", { id, paused: true });
  await raise({ topic: "FAILURE" });
  const errors = [];
  for (let count = 0; count < 11; count++) errors.push((await owner.mutate("testChannel", { id })).error?.code);
  expect(errors).toEqual([...Array(10).fill(undefined), "LIMIT_EXCEEDED"]);
  await sendDue();
  expect(receivers.webhooks.map(({ body }) => JSON.parse(body).type)).toEqual(Array(10).fill("channel.tested"));
});

it.each([
  ["WEBHOOK", {}, "http or https"],
  ["SLACK", { url: "ftp://receiver.invalid/" }, "http or https"],
  ["WEBHOOK", { url: "http://0xa.1/" }, "10.0.0.1 is not a public address"],
  ["EMAIL", { recipients: ["ada@example.org\r\nBcc: x@example.org"] }, "name@example.org"],
  ["EMAIL", { recipients: ["ada@elsewhere.invalid"] }, "only to addresses at example.org"],
  ["EMAIL", { recipients: ["ada@example.org"], topics: [] }, "at least one"],
])("refuses a %s channel of %j", async (kind, args, words) => {
  expect((await addChannel(kind, args)).error.message).toContain(words);
});

it("tells each member of failures and promotions as they commit, and counts for each what is unread", async () => {
  const { db } = api.store;
  const viewer = await api.addUser({ teamId: owner.teamId });
  const counts = viewer.subscribe("subscription { unreadNotificationsUpdated }");
  const reaches = async (count: number) => {
    while ((await counts.next()).value.data.unreadNotificationsUpdated !== count);
  };
  await reaches(0);
  const dataset = await owner.importDataset(projectId, sampleCsv());
  const { run } = await owner.mutate("startRun", { datasetId: dataset.id, model: "poisson", name: "A" }, "run { id }");
  await owner.mutate("startSweep", { datasetId: dataset.id, name: "S", model: "poisson", seeds: [0, 1] });
  for (const { id } of await db.run.findMany({ where: { projectId } })) await failWork(db, { kind: "run", id }, "No");
  await recordActivity(db, { projectId, action: "namedModel.promoted", subject: { id: "m", name: "M" } });
  for (const _ of [1, 2]) await raise({ key: "once" });
  await reaches(3);
  const { nodes } = await viewer.get("{ notifications { nodes { id title path } } }");
  expect(nodes).toMatchObject([{ title: "Surge" }, { title: "Model promoted: M" }, { path: `/runs/${run.id}` }]);
  await viewer.mutate("markNotificationsRead", { ids: [nodes[0].id] });
  await reaches(2);
  await counts.return?.();
  expect((await owner.get("{ notifications(unread: true) { totalCount } }")).totalCount).toBe(3);
  await db.notification.update({ where: { id: nodes[1].id }, data: { createdAt: new Date(0) } });
  await deleteOldNotifications(db);
  expect(await db.notification.count()).toBe(2);
});
