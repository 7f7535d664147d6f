// Records a release's interfaces: `npx tsx tests/released/recording/record.ts CHECKOUT [PART…]`, where CHECKOUT is a
// built checkout of that release, and a PART is `names`, `local`, `remote` or `jobs`.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { eventually, Session } from "@aftershock/cli/testing";
import { runningPostgresUrl } from "@aftershock/services";
import pg from "pg";
import { usagesOf } from "../testing/command-tree";
import { writeEventFiles } from "../testing/event-files";
import { expectationOf } from "../testing/expectation";
import { fixturePath } from "../testing/fixtures";
import { LOCAL_STEPS } from "../testing/local-steps";
import { pythonNames } from "../testing/python-names";
import { REMOTE_STEPS } from "../testing/remote-steps";
import { ALWAYS_HELD, Script, type Step } from "../testing/script";
import { runJobs } from "./record-jobs";
import { typeChecksOf } from "./record-types";

const release = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(release, "package.json"), "utf8"));
const main = join(release, "dist/main.js");
const folder = mkdtempSync(join(tmpdir(), "aftershock-recording-"));
Object.assign(process.env, { XDG_CONFIG_HOME: folder, DATABASE_URL: "", TEMPORAL_ADDRESS: "", AFTERSHOCK_TOKEN: "" });

const PARTS: Record<string, () => Promise<void>> = {
  names: recordNames,
  local: async () => save("local-commands.json", await recordSteps(new Script(run, folder), LOCAL_STEPS)),
  remote: recordRemote,
  jobs: recordJobs,
};
try {
  mkdirSync(fixturePath("", version), { recursive: true });
  writeEventFiles(folder);
  for (const part of process.argv.length > 3 ? process.argv.slice(3) : Object.keys(PARTS)) await PARTS[part]();
} finally {
  rmSync(folder, { recursive: true });
}

async function recordNames(): Promise<void> {
  const { createProgram } = await import(join(release, "apps/cli/src/program.ts"));
  save("usage.json", usagesOf(createProgram()));
  const library = Object.keys(await import(join(release, "dist/index.js")));
  const client = Object.keys(await import(join(release, "dist/client.js")));
  save("exports.json", { library, client });
  save("python.json", pythonNames(release));
  writeFileSync(fixturePath("library.ts", version), typeChecksOf(release, "index", "aftershock", library));
  writeFileSync(fixturePath("client.ts", version), typeChecksOf(release, "client", "aftershock/client", client));
}

async function recordRemote(): Promise<void> {
  const dataDir = join(folder, "server");
  await whileRunning(serve(dataDir), async (server) => {
    process.env.AFTERSHOCK_URL = server.url;
    const commands = await recordSteps(new Script(run, folder, { server }), REMOTE_STEPS);
    const worker = await whileRunning(["worker", "--data-dir", dataDir], async (printed) => printed);
    const restored = await run(["admin", "restore", `${dataDir}.backup`, "--data-dir", `${dataDir}-2`, "--json"]);
    const others = { serve: server, worker, "admin restore": JSON.parse(restored) };
    save("remote-commands.json", { ...commands, ...(expectationOf(others, new Set(["engine"])) as object) });
  });
}

async function recordJobs(): Promise<void> {
  const dataDir = join(folder, "jobs");
  await whileRunning([...serve(dataDir), "--no-worker"], async ({ url }) => {
    const { token } = JSON.parse(await run(["admin", "add-user", "cy@example.org", "--data-dir", dataDir, "--json"]));
    const pool = new pg.Pool({ connectionString: await runningPostgresUrl(dataDir) });
    try {
      const { jobs, copy } = await whileRunning(["worker", "--data-dir", dataDir, "--name", "worker"], () =>
        runJobs(new Session(url, token), pool, { release, files: folder }),
      );
      await copy();
      await run(["admin", "backup", fixturePath("jobs.backup", version), "--data-dir", dataDir]);
      save("jobs.json", Object.fromEntries(jobs.map((job) => [job.title, job])));
    } finally {
      await pool.end();
    }
  });
}

async function recordSteps(script: Script, steps: Step[]): Promise<object> {
  const recorded: Record<string, unknown> = {};
  for (const step of steps) {
    recorded[step.command] = expectationOf(await script.run(step), new Set([...ALWAYS_HELD, ...(step.held ?? [])]));
  }
  return recorded;
}

async function run(args: string[], input = ""): Promise<string> {
  return execFileSync(process.execPath, [main, ...args], { input, encoding: "utf8", stdio: "pipe" });
}

function serve(dataDir: string): string[] {
  return ["serve", "--port", "0", "--engine", "embedded", "--data-dir", dataDir];
}

/** Starts a command that runs until it is stopped, and hands `use` what it printed. */
async function whileRunning<Result>(
  args: string[],
  use: (printed: { url: string }) => Promise<Result>,
): Promise<Result> {
  const child = spawn(process.execPath, [main, ...args, "--json"], { stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "exit");
  let text = "";
  child.stdout.on("data", (chunk) => {
    text += chunk;
  });
  try {
    await eventually(`aftershock ${args[0]}`, () => text.endsWith("\n}\n"));
    return await use(JSON.parse(text));
  } finally {
    child.kill();
    await ended;
  }
}

/** Writes an object with a line for each field. */
function save(name: string, content: object): void {
  const lines = Object.entries(content).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  writeFileSync(fixturePath(name, version), `{\n${lines.join(",\n")}\n}\n`);
}
