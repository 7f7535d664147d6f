import { mkdir, mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { InputError } from "@aftershock/base";
import { burstyTimes, startCommand, type TestServer } from "@aftershock/cli/testing";
import { Client } from "@aftershock/client";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import type { Selected } from "../../apps/api/src/testing";
import { createProgram } from "../../apps/cli/src/program";

const PASSWORD = "a long enough password";

/** What a command prints. It runs in this process, since a process of its own takes seconds to start from source. */
async function printed(...args: string[]): Promise<string> {
  let text = "";
  const spy = vi.spyOn(process.stdout, "write").mockImplementation((chunk) => {
    text += Buffer.from(chunk).toString();
    return true;
  });
  await createProgram()
    .parseAsync(args, { from: "user" })
    .finally(() => spy.mockRestore());
  return text;
}

async function json(...args: string[]): Promise<Selected> {
  return JSON.parse(await printed(...args, "--json"));
}

export function describeCommandLine(access: () => { server: TestServer; token: string }): void {
  describe("the remote commands", () => {
    let folder: string;
    let project: Selected;
    let dataset: Selected;
    let run: Selected;
    const signInAs = (token: string): unknown => vi.stubEnv("AFTERSHOCK_TOKEN", token);

    beforeAll(async () => {
      folder = await mkdtemp(join(tmpdir(), "aftershock-remote-"));
      await mkdir(join(folder, "parts"));
      for (const [index, part] of ["train", "dev", "test"].entries()) {
        const rows = [0, 1].flatMap((id) => burstyTimes(2 * index + id, 50).map((time) => `${id},${time}`));
        await writeFile(join(folder, "parts", `${part}.csv`), ["sequence,time", ...rows].join("\n"));
      }
      vi.stubEnv("XDG_CONFIG_HOME", folder).stubEnv("AFTERSHOCK_URL", access().server.url);
      signInAs(access().token);
      project = await json("projects", "create", "Command line");
      dataset = await json("datasets", "upload", join(folder, "parts"), "--project", project.id);
      run = await json("runs", "start", "--dataset", dataset.id, "--model", "hawkes", "--seed", "3", "--wait");
    });
    afterAll(() => {
      vi.unstubAllEnvs();
      return rm(folder, { recursive: true });
    });

    it("gives the metrics that `fit` gives for the same folder", async () => {
      const local = await json("fit", join(folder, "parts"), "--model", "hawkes", "--seed", "3");
      expect(dataset).toMatchObject({ name: "parts", events: 300, sequences: 6 });
      expect(run).toMatchObject({ status: "SUCCEEDED", metrics: local.metrics, parameters: local.parameters });
      expect(await json("runs", "show", run.id)).toEqual(run);
      expect(await printed("runs", "show", run.id)).toMatch(/Status +SUCCEEDED[\s\S]+Log-likelihood/);
    });

    it("uploads several files as one dataset, and appends their folder", async () => {
      const months = join(folder, "months");
      await mkdir(months);
      const paths = [1, 2, 3, 4, 5].map((month) => join(months, `${month}.csv`));
      for (const [index, path] of paths.entries()) await writeFile(path, `time\n2024-0${index + 1}-13\n`);
      const { id, events } = await json("datasets", "upload", ...paths.slice(0, 4), "--project", project.id);
      expect(events).toBe(4);
      expect(await json("datasets", "append", id, months)).toMatchObject({ addedEvents: 1, skippedEvents: 4 });
    });

    it("downloads a model that predicts as the server does", async () => {
      const file = join(folder, "model.safetensors");
      await json("runs", "download", run.id, "--out", file);
      const waits = ({ predictions }: Selected): number[] => predictions.map((one: Selected) => one.expectedWait);
      expect(waits(await json("runs", "predict", run.id))).toEqual(
        waits(await json("predict", file, join(folder, "parts"))),
      );
    });

    it("ranks, compares and uses runs", async () => {
      const other = await json("runs", "start", "--dataset", dataset.id, "-m", "poisson", "--tag", "base", "--wait");
      const { entries } = await json("runs", "leaderboard", "--dataset", dataset.id);
      expect(entries.map(({ model }: Selected) => model)).toEqual(["hawkes", "poisson"]);
      expect(await printed("runs", "compare", run.id, other.id)).toContain("The first run is better");
      expect(await json("runs", "list", "--dataset", dataset.id, "--limit", "1")).toMatchObject({
        runs: [{ id: other.id }],
        hasMore: true,
      });
      expect((await json("runs", "evaluate", run.id, "--dataset", dataset.id)).events).toBeGreaterThan(290);
      expect((await printed("runs", "simulate", other.id, "--events", "4")).trim().split("\n")).toHaveLength(5);
      const { jobId, forecasts } = await json("runs", "forecast", other.id, "--horizon", "2", "--samples", "20");
      expect(forecasts).toHaveLength(6);
      expect(await printed("jobs", "download", jobId, "--file", "forecast.csv")).toContain(
        `,${forecasts[0].count.mean},`,
      );
      expect((await json("jobs", "list", "--project", project.id, "--status", "SUCCEEDED")).jobs).toHaveLength(3);
      expect(
        (await json("datasets", "changepoints", dataset.id, "--method", "poisson", "--count", "1", "--joint"))
          .changePoints,
      ).toHaveLength(1);
    });

    it("labels, finds, trashes and restores", async () => {
      await json("datasets", "update", dataset.id, "--name", "Bursts\u001b[2J", "--tag", "simulated");
      expect(await printed("datasets", "list", "--tag", "simulated")).toContain("Bursts\\x1b[2J");
      await json("comments", "add", "Best so far", "--run", run.id);
      expect((await json("search", "best", "far")).comments).toMatchObject([{ runId: run.id }]);
      await json("runs", "trash", run.id);
      expect((await json("runs", "list", "--trashed")).runs).toMatchObject([{ id: run.id }]);
      await json("runs", "restore", run.id);
      const { activity } = await json("activity", "--project", project.id, "--limit", "2");
      expect(activity).toMatchObject([{ action: "run.restored" }, { action: "run.trashed" }]);
      expect(await json("graphql", "query($id: ID!) { run(id: $id) { seed } }", "--var", `id=${run.id}`)).toEqual({
        run: { seed: 3 },
      });
    });

    it("manages a team and its tokens", async () => {
      const team = await json("teams", "create", "Seismology");
      const { url } = await json("teams", "invite", team.id, "--role", "editor");
      const token = new URL(url).searchParams.get("token");
      await new Client({ url: access().server.url, token: "" }).mutate<Selected>(
        `mutation { signUp(token: "${token}", email: "member@example.org", password: "${PASSWORD}") { error { code message } } }`,
      );
      await json("teams", "set-role", team.id, "member@example.org", "viewer");
      expect(await printed("teams", "members", team.id)).toMatch(/member@example.org +viewer/);
      expect((await json("datasets", "share", dataset.id, "--team", team.id)).sharedWith).toEqual([team]);
      await expect(json("teams", "leave", team.id)).rejects.toThrow(/must keep an owner/);
      const limited = await json("tokens", "create", "reader", "--read-only", "--days", "1");
      signInAs(limited.token);
      await expect(json("projects", "create", "No")).rejects.toThrow(new InputError("This token is read-only."));
      signInAs(access().token);
      await json("tokens", "revoke", limited.id);
      expect((await json("tokens", "list")).tokens).toHaveLength(1);
    });

    it("trades a password for a token that only its owner can read, and that logout revokes", async () => {
      const { url } = access().server;
      vi.stubEnv("AFTERSHOCK_URL", "").stubEnv("AFTERSHOCK_TOKEN", "");
      const stdin = vi.spyOn(process, "stdin", "get");
      stdin.mockReturnValue(Readable.from(["wrong\n"]) as never);
      await expect(json("login", url, "--email", "member@example.org")).rejects.toThrow(/password is wrong/);
      stdin.mockReturnValue(Readable.from([`${PASSWORD}\n`]) as never);
      await json("login", url, "--email", "member@example.org");
      stdin.mockRestore();
      expect(await json("whoami")).toMatchObject({ url, email: "member@example.org" });
      const file = join(folder, "aftershock", "login.json");
      expect((await stat(file)).mode & 0o077).toBe(0);
      const { token } = JSON.parse(await readFile(file, "utf8"));
      vi.stubEnv("AFTERSHOCK_URL", `${url}/other`);
      await expect(json("whoami")).rejects.toThrow(/no token for/);
      expect(await json("logout")).toEqual({ url, revoked: true });
      vi.stubEnv("AFTERSHOCK_URL", url).stubEnv("AFTERSHOCK_TOKEN", token);
      await expect(json("whoami")).rejects.toThrow(/unknown, expired or revoked/);
      signInAs(access().token);
    });

    it("exits with 2 for a bad file, and with 1 and its JSON for a run that did not succeed", async () => {
      await writeFile(join(folder, "bad.csv"), "time\n1\n2\nsoon\n4\n");
      const refused = await startCommand(["datasets", "upload", join(folder, "bad.csv"), "--project", project.id])
        .ended;
      expect(refused).toMatchObject({
        code: 2,
        stdout: "",
        stderr: expect.stringMatching(/^Error: bad.csv, line 4.*\n$/),
      });
      const { id } = await json(
        "runs",
        "start",
        "--dataset",
        dataset.id,
        "-m",
        "hhp",
        "--set",
        "epochs=5000",
        "--set",
        "patience=1000",
      );
      await json("runs", "cancel", id);
      const { code, stdout } = await startCommand(["runs", "wait", id, "--json"]).ended;
      expect([code, JSON.parse(stdout).status]).toEqual([1, "CANCELLED"]);
    });
  });
}
