import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type CommandProcess, startCommand } from "./command-process";

export interface TestServerOptions {
  /** By default a temporary folder, which `stop` deletes. */
  dataDir?: string;
  /** More flags for `serve`. */
  args?: string[];
  env?: NodeJS.ProcessEnv;
}

export interface TestServer {
  url: string;
  /** The one-time link that creates the first account, or null if there is one. */
  setupUrl: string | null;
  engine: "temporal" | "embedded";
  dataDir: string;
  process: CommandProcess;
  /** Runs `admin add-user`. */
  addUser(email: string): Promise<{ id: string; token: string; teamId: string }>;
  stop(): Promise<void>;
}

/** Runs `aftershock serve` on a free port, with real Postgres, Temporal and a worker, and waits until it is ready. */
export async function startTestServer({ dataDir, args = [], env }: TestServerOptions = {}): Promise<TestServer> {
  const folder = dataDir ?? (await mkdtemp(join(tmpdir(), "aftershock-server-")));
  const flags = ["--data-dir", folder, "--json"];
  const process = startCommand(["serve", "--port", "0", "--engine", "temporal", ...flags, ...args], env);
  return {
    ...(await process.printed<Pick<TestServer, "url" | "setupUrl" | "engine">>()),
    dataDir: folder,
    process,
    addUser: (email) => startCommand(["admin", "add-user", email, ...flags], env).printed(),
    stop: async () => {
      await process.stop();
      if (!dataDir) await rm(folder, { recursive: true, force: true });
    },
  };
}
