import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ChangeFeed, createToken, createUser, type Engine, type Role, type Store, type Work } from "@aftershock/store";
import { createTestDatabase } from "@aftershock/store/testing";
import pino from "pino";
import type { Compute } from "../compute/compute";
import { runTask, type TaskInput, type TaskName, type TaskResult } from "../compute/tasks";
import { Workspace } from "../compute/workspace";
import { createApi } from "../create-api";
import type { ApiOptions } from "../services";
import { TestCaller } from "./test-caller";

export type TestUser = TestCaller & { id: string; email: string; teamId: string; token: string };

export interface TestApi {
  url: string;
  store: Store;
  /** What the default engine was told to start. Nothing carries it out: see `trainRun`. */
  started: Work[];
  /** The server's log, a JSON line an entry. */
  log: string[];
  anonymous: TestCaller;
  /** A new account with a token and a team of its own, and if asked a role in another team. */
  addUser(options?: { teamId?: string; role?: Role; isAdmin?: boolean; password?: string }): Promise<TestUser>;
  close(): Promise<void>;
}

/** The real API on a free port and a Postgres of its own. Tasks run in this process, unless `compute` says otherwise. */
export async function startTestApi(options: Partial<ApiOptions> = {}): Promise<TestApi> {
  const store = options.store ?? (await createTestDatabase());
  const changes = await ChangeFeed.open(store.url);
  const started: Work[] = [];
  const log: string[] = [];
  const engine: Engine = {
    kind: "embedded",
    start: (work) => void started.push(work),
    cancel() {},
    syncSchedules() {},
  };
  const logger = pino({}, { write: (line) => void log.push(line) });
  const compute = "compute" in options ? options.compute : await inProcess(store);
  const api = await createApi({ store, changes, engine, logger, compute, ...options });
  const server = api.app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    store,
    started,
    log,
    anonymous: new TestCaller(url),
    addUser: async ({ teamId, role = "VIEWER", ...fields } = {}) => {
      const email = `user-${crypto.randomUUID().slice(0, 8)}@example.org`;
      const { user, team } = await createUser(store.db, { email, ...fields });
      if (teamId) await store.db.membership.create({ data: { teamId, userId: user.id, role } });
      const { secret: token } = await createToken(store.db, { userId: user.id, name: "test" });
      return Object.assign(TestCaller.withToken(url, token), { id: user.id, email, teamId: team.id, token });
    },
    close: async () => {
      await api.close();
      server.close();
      server.closeAllConnections();
      await changes.close();
      if (!options.store) await store.close();
    },
  };
}

/** Like a pool of one process: tasks take turns, and what goes in and out is cloned. */
async function inProcess(store: Store): Promise<Compute> {
  const workspace = new Workspace(store, await mkdtemp(join(tmpdir(), "aftershock-compute-")));
  let last: Promise<unknown> = Promise.resolve();
  return {
    run: <Name extends TaskName>(name: Name, input: TaskInput<Name>) => {
      const result = last.then(async () => structuredClone(await runTask(name, structuredClone(input), workspace)));
      last = result.catch(() => {});
      return result as Promise<TaskResult<Name>>;
    },
    close: () => last.then(() => rm(workspace.folder, { recursive: true, force: true })),
  };
}
