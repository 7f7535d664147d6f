import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Receivers, startReceivers } from "@aftershock/api/testing";
import { Random } from "@aftershock/base";
import { eventually, type Session, startTestServer, type TestServerOptions } from "@aftershock/cli/testing";
import type { Browser } from "playwright-core";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../browser/testing/chromium";
import { Site } from "../browser/testing/site";
import type { Visitor } from "../browser/testing/visitor";

const MINUTE = 60_000;

let browser: Browser;
let receivers: Receivers;
let options: TestServerOptions & { dataDir: string };
let site: Site;
let stopServer: () => Promise<void>;
let api: Session;
let projectId: string;
let datasetId: string;
let screen: Visitor;
let events = 0;

beforeAll(async () => {
  [browser, receivers] = await Promise.all([launchChromium(), startReceivers()]);
  options = {
    dataDir: await mkdtemp(join(tmpdir(), "aftershock-live-")),
    args: ["--engine", "embedded", "--no-worker"],
    env: {
      AFTERSHOCK_WEBHOOK_ALLOW: "127.0.0.1",
      AFTERSHOCK_SMTP_URL: receivers.smtpUrl,
      AFTERSHOCK_SMTP_FROM: "alarms@example.org",
      AFTERSHOCK_SMTP_DOMAINS: "",
    },
  };
  site = await Site.start(browser, options);
  stopServer = site.server.stop;
  ({ api } = await site.owner());
  projectId = await api.mutate("createProject", { name: "Live" }, "project");
  // About one event a minute, at random, for the last two days.
  const random = new Random(1);
  const times: string[] = [];
  for (let time = Date.now(); times.length < 2880; time -= MINUTE * random.exponential()) {
    times.unshift(new Date(time).toISOString());
  }
  events = times.length;
  datasetId = await api.addDataset(projectId, ["time", ...times].join("\n"));
}, 600_000);

afterAll(async () => {
  await Promise.all([browser?.close(), receivers?.close(), stopServer?.()]);
  await rm(options.dataDir, { recursive: true, force: true });
});

async function append(count: number): Promise<void> {
  const now = Date.now();
  const added = Array.from({ length: count }, (_, index) => ({ time: new Date(now - index).toISOString() }));
  await api.mutate("appendEvents", { datasetId, events: added }, "version");
  events += count;
}

function seeTotal({ page }: Visitor): Promise<void> {
  return page.getByText(events.toLocaleString("en-US"), { exact: true }).first().waitFor();
}

function headings({ page }: Visitor): Promise<string[]> {
  return page.getByRole("heading", { level: 2 }).allInnerTexts();
}

test("an open dashboard shows an append within two seconds, and an alarm reaches it, a webhook and an inbox", async () => {
  screen = await site.asOwner();
  const { page } = screen;
  await screen.visit(`/projects/${projectId}/channels`);
  await screen.click("New channel");
  await screen.fill({ URL: `${receivers.webhookUrl}/hook` });
  await screen.click("Create channel");
  const secret = await page.getByRole("figure", { name: "Signing secret" }).locator("pre").innerText();
  await screen.click("Done");
  await screen.click("New channel");
  await screen.fill({ Kind: "Email", Recipients: "on-call@example.org" });
  await screen.click("Create channel");
  await screen.see("on-call@example.org");

  await page.goto(`/datasets/${datasetId}`);
  await seeTotal(screen);
  await append(1);
  await seeTotal(screen);
  await screen.click("Dashboard");
  await screen.click("Watch this dataset");
  await screen.see("Nothing is unusual at present");
  await screen.see("were forecast");
  await screen.check();

  const delays: number[] = [];
  while (delays.length < 3) {
    await append(1);
    const accepted = performance.now();
    await seeTotal(screen);
    delays.push(Math.round(performance.now() - accepted));
  }
  expect(delays.toSorted((a, b) => a - b)[1], `The delays were ${delays} ms.`).toBeLessThan(2000);

  await append(200);
  await page.getByRole("list", { name: "Latest alarms" }).getByText("Going on").waitFor();
  await page.getByRole("link", { name: "Notifications, 1 unread" }).waitFor();
  const { body, headers } = await eventually("the webhook", () => receivers.webhooks.at(0));
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "alarm.raised", data: { topic: "ALARM" } });
  const email = await eventually("the email", () => receivers.emails.at(0));
  expect(email.recipients).toEqual(["on-call@example.org"]);
  expect(email.source).toMatch(/^Subject: \[Live\] .*surge/im);
  await screen.click("Acknowledge");
  await screen.see("Acknowledged");
  await screen.check();
}, 600_000);

test("panels move by keyboard and by dragging, and more screens follow than a browser has connections", async () => {
  const { page } = screen;
  const [first, second, third, ...rest] = await headings(screen);
  await screen.click("Arrange");
  await page.getByRole("button", { name: `Move ${first} later` }).focus();
  for (const key of ["Enter", "ArrowRight"]) await page.keyboard.press(key);
  await expect.poll(() => headings(screen)).toEqual([second, third, first, ...rest]);
  const panel = (name: string) => page.getByRole("article", { name, exact: true });
  await page.evaluate(() => window.scrollTo(0, 0));
  const grip = { x: 20, y: 20 };
  await panel(third).dragTo(panel(second), { sourcePosition: grip, targetPosition: grip, steps: 5 });
  await expect.poll(() => headings(screen), { timeout: 60_000 }).toEqual([third, second, first, ...rest]);
  await screen.check();

  const walls: Visitor[] = [];
  while (walls.length < 6) {
    const wall = await site.asOwner();
    await wall.page.goto(`${page.url()}/wall`);
    await seeTotal(wall);
    walls.push(wall);
  }
  await append(1);
  for (const wall of walls) await seeTotal(wall);
  await expect.poll(() => headings(walls[5]), { timeout: 60_000 }).toEqual([third, second, first, ...rest]);
  await walls[0].check();
  await Promise.all(walls.map((wall) => wall.page.close()));
}, 600_000);

test("after kill -9 a screen says that it is stale and catches up, and a webhook under way is sent again", async () => {
  const { server } = site;
  const channels = await api.call<{ nodes: { id: string }[] }>("{ channels(direction: ASC) { nodes { id } } }");
  receivers.answer = () => {};
  const id = await api.mutate("testChannel", { id: channels.nodes[0].id }, "delivery");
  const attempts = () => receivers.webhooks.filter(({ headers }) => headers["webhook-id"] === id).length;
  await eventually("the first attempt", () => attempts() === 1);
  await server.process.stop("SIGKILL");
  receivers.answer = (_, response) => response.end();
  await screen.see("The connection to the server is lost");

  const samePort = ["--port", new URL(server.url).port];
  ({ stop: stopServer } = await startTestServer({ ...options, args: [...(options.args ?? []), ...samePort] }));
  await append(1);
  await seeTotal(screen);
  expect(await screen.page.getByText("The connection to the server is lost").count()).toBe(0);
  await eventually("the second attempt", () => attempts() === 2);
}, 600_000);
