import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { entryPoint, productPath } from "@aftershock/base/installation";
import {
  burstyTimes,
  Session,
  startTestServer,
  type TestServer,
  type TestServerOptions,
} from "@aftershock/cli/testing";
import type { Browser, BrowserContext } from "playwright-core";
import { PASSWORD, Visitor } from "./visitor";

export const OWNER = { Name: "First owner", Email: "owner@example.org", Password: PASSWORD };

export interface Owner {
  /** For setting a scene through the API, which is quicker than by clicking. */
  api: Session;
  teamId: string;
  /** The example project, with the datasets Earthquakes and Bird strikes. */
  exampleProjectId: string;
}

/** A project with 600 bursty events of the marks `small` and `large`, and a `hawkes` run that has succeeded. */
export interface Fitted {
  projectId: string;
  datasetId: string;
  runId: string;
}

/** The one server and browser that all journeys share. */
export class Site {
  private visitors: Visitor[] = [];
  private signedUp?: Promise<Owner & { context: BrowserContext }>;
  private scene?: Promise<Fitted>;

  static async start(browser: Browser, options?: TestServerOptions): Promise<Site> {
    const { execArgv } = entryPoint("apps/cli/src/main.ts");
    const build = promisify(execFile)(process.execPath, [...execArgv, productPath("apps/web/scripts/build.ts")]);
    const [started, built] = await Promise.allSettled([startTestServer(options), build]);
    if (started.status === "rejected") throw started.reason;
    if (built.status === "fulfilled") return new Site(browser, started.value);
    await started.value.stop();
    throw built.reason;
  }

  private constructor(
    private readonly browser: Browser,
    readonly server: TestServer,
  ) {}

  /** The first account. The first call creates it, in the browser, from the link that the server printed. */
  owner(): Promise<Owner & { context: BrowserContext }> {
    this.signedUp ??= this.signUp();
    return this.signedUp;
  }

  /** A tab in which the first account is signed in. */
  async asOwner(): Promise<Visitor> {
    return this.open((await this.owner()).context);
  }

  /** A tab in a browser that has never been here. */
  async asStranger(): Promise<Visitor> {
    return this.open(
      await this.browser.newContext({
        baseURL: this.server.url,
        viewport: { width: 1366, height: 800 },
        reducedMotion: "reduce",
      }),
    );
  }

  /** Made once, for any journey to read and add to. */
  fitted(): Promise<Fitted> {
    this.scene ??= this.fit();
    return this.scene;
  }

  /** Closes every tab, and returns what went wrong in them. */
  async closeTabs(): Promise<string[]> {
    const visitors = this.visitors.splice(0);
    const problems = visitors.flatMap(({ problems }) => problems);
    await Promise.all(visitors.map(({ page }) => page.close()));
    return problems;
  }

  private async open(context: BrowserContext): Promise<Visitor> {
    const visitor = await Visitor.open(context);
    this.visitors.push(visitor);
    return visitor;
  }

  private async signUp(): Promise<Owner & { context: BrowserContext }> {
    const visitor = await this.asStranger();
    const { page } = visitor;
    await visitor.visit(this.server.setupUrl ?? "");
    await visitor.fill(OWNER);
    await visitor.click("Create account");
    await page.waitForURL(/\/projects\//);
    const exampleProjectId = page.url().replace(/.*\//, "");
    await visitor.visit("/account/tokens");
    await visitor.click("New token");
    await visitor.fill({ Name: "Journeys" });
    await visitor.click("Create token");
    const api = new Session(
      this.server.url,
      await page.getByRole("figure", { name: "Token" }).locator("pre").innerText(),
    );
    const { team } = await api.read<{ team: { id: string } }>("project", exampleProjectId, "team { id }");
    await page.close();
    return { api, teamId: team.id, exampleProjectId, context: page.context() };
  }

  private async fit(): Promise<Fitted> {
    const { api } = await this.owner();
    const projectId = await api.mutate("createProject", { name: "Bursts" }, "project");
    const rows = burstyTimes(1, 600).map((time, index) => `${time},${index % 7 === 3 ? "large" : "small"}`);
    const datasetId = await api.addDataset(projectId, ["time,mark", ...rows].join("\n"));
    const runId = await api.mutate("startRun", { datasetId, model: "hawkes" }, "run");
    const { error } = await api.ended("run", runId);
    if (error) throw new Error(error);
    return { projectId, datasetId, runId };
  }
}
