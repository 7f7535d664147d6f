import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Session, startCommand, startTestServer, type TestServer } from "@aftershock/cli/testing";
import { runningPostgresUrl } from "@aftershock/services";
import { createToken, openStore } from "@aftershock/store";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { createProgram } from "../../apps/cli/src/program";
import { type CommandUsage, usageBreaks, usagesOf } from "./testing/command-tree";
import { writeEventFiles } from "./testing/event-files";
import { differences, type Expectation } from "./testing/expectation";
import { fixturePath, readFixture } from "./testing/fixtures";
import { runInProcess } from "./testing/in-process";
import { LOCAL_STEPS } from "./testing/local-steps";
import { REMOTE_STEPS } from "./testing/remote-steps";
import { Script, type Step } from "./testing/script";
import { digestOf, readDigests, readOutcome, type StoredJob } from "./testing/stored-jobs";

const usages = readFixture<Record<string, CommandUsage>>("usage.json");
const printed = {
  ...readFixture<Record<string, Expectation>>("local-commands.json"),
  ...readFixture<Record<string, Expectation>>("remote-commands.json"),
};
const folder = mkdtempSync(join(tmpdir(), "aftershock-released-"));

beforeAll(() => {
  writeEventFiles(folder);
  vi.stubEnv("XDG_CONFIG_HOME", folder);
  for (const name of ["AFTERSHOCK_URL", "AFTERSHOCK_TOKEN", "DATABASE_URL", "TEMPORAL_ADDRESS"]) vi.stubEnv(name, "");
});
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** Each step is a test, and needs those before it. */
function itPrintsAsReleased(steps: Step[], script: () => Script): void {
  for (const step of steps) {
    it(step.command, async () => {
      expect(differences(printed[step.command], await script().run(step))).toEqual([]);
    });
  }
}

describe("with no server", () => {
  const script = new Script(runInProcess, folder);
  itPrintsAsReleased(LOCAL_STEPS, () => script);

  it("accepts every released command, argument and flag", () => {
    const now = usagesOf(createProgram());
    const breaks = Object.entries(usages).flatMap(([command, usage]) =>
      usageBreaks(usage, now[command]).map((problem) => `${command}: ${problem}`),
    );
    expect(breaks).toEqual([]);
  });

  it("has a recording of every released command", () => {
    const isGroup = (command: string): boolean => Object.keys(usages).some((each) => each.startsWith(`${command} `));
    const isRecorded = (command: string): boolean =>
      Object.keys(printed).some((each) => `${each} `.startsWith(`${command} `));
    expect(Object.keys(usages).filter((command) => command && !isGroup(command) && !isRecorded(command))).toEqual([]);
  });

  it("exports the released values from the library and the client", async () => {
    const released = readFixture<{ library: string[]; client: string[] }>("exports.json");
    expect(Object.keys(await import("../../library/index"))).toEqual(expect.arrayContaining(released.library));
    expect(Object.keys(await import("../../library/client"))).toEqual(expect.arrayContaining(released.client));
  });
});

describe("on a server", () => {
  const dataDir = join(folder, "server");
  let restored: unknown;
  let server: TestServer;
  let script: Script;
  let session: Session;

  beforeAll(async () => {
    restored = JSON.parse(
      await runInProcess(["admin", "restore", fixturePath("jobs.backup"), "--data-dir", dataDir, "--json"]),
    );
    server = await startTestServer({ dataDir, args: ["--engine", "embedded"] });
    vi.stubEnv("AFTERSHOCK_URL", server.url);
    script = new Script(runInProcess, folder, { server });
    const { db, close } = openStore((await runningPostgresUrl(dataDir)) ?? "");
    const { id: userId } = await db.user.findFirstOrThrow();
    session = new Session(server.url, (await createToken(db, { userId, name: "tests" }).finally(close)).secret);
  });
  afterAll(() => server?.stop());

  describe.each(Object.values(readFixture<Record<string, StoredJob>>("jobs.json")))("a stored $title", (job) => {
    it("reads as it did, through GraphQL and the download routes", async () => {
      expect(await readDigests(session, job.id, job.selection)).toMatchObject(job.digests);
      for (const [path, digest] of Object.entries(job.downloads)) {
        expect(digestOf(await session.download(server.url + path)), path).toBe(digest);
      }
    });

    it.each(Object.entries(job.copies))("is finished if it was %s", async (_, id) => {
      const outcome = await readOutcome(session, id, job.selection);
      expect(outcome).toMatchObject({ error: null });
      expect(differences(job.outcome, outcome)).toEqual([]);
    });
  });

  itPrintsAsReleased(REMOTE_STEPS, () => script);

  it("serve, worker and admin restore", async () => {
    const worker = startCommand(["worker", "--data-dir", dataDir, "--json"]);
    expect(differences(printed.worker, await worker.printed().finally(worker.stop))).toEqual([]);
    expect(differences(printed.serve, { ...(await server.process.printed<object>()), setupUrl: "" })).toEqual([]);
    expect(differences(printed["admin restore"], restored)).toEqual([]);
  });
});
