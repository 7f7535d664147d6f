import {
  burstyCsv,
  type CommandProcess,
  Session,
  startCommand,
  startTestServer,
  type TestServer,
} from "@aftershock/cli/testing";
import { runningPostgresUrl, runningTemporalAddress } from "@aftershock/services";
import { createToken, createUser, type EngineKind, openStore, type Store } from "@aftershock/store";
import { joinCluster, startWorker, type WorkerOptions } from "@aftershock/worker";
import { pino } from "pino";

/** A server with no worker of its own, an account, a project and a dataset. */
export interface Installation {
  server: TestServer;
  store: Store;
  session: Session;
  projectId: string;
  datasetId: string;
  /** Starts `aftershock worker`, and waits until it takes work. */
  addWorker(...args: string[]): Promise<CommandProcess>;
  /** Lends a worker inside the test's own process, which starts quickly and may claim a GPU that it does not have. */
  withOwnWorker<Result>(options: WorkerOptions, use: () => Promise<Result>): Promise<Result>;
  startRun(args: object): Promise<string>;
  close(): Promise<void>;
}

export async function install(engine: EngineKind, csv: string = burstyCsv(1, 2000)): Promise<Installation> {
  const server = await startTestServer({ args: ["--engine", engine, "--no-worker"] });
  const store = openStore((await runningPostgresUrl(server.dataDir)) ?? "");
  const { user } = await createUser(store.db, { email: "researcher@example.org" });
  const session = new Session(server.url, (await createToken(store.db, { userId: user.id, name: "tests" })).secret);
  const projectId = await session.mutate("createProject", { name: "Scenarios" }, "project");
  const datasetId = await session.addDataset(projectId, csv);
  const workers: CommandProcess[] = [];
  return {
    server,
    store,
    session,
    projectId,
    datasetId,
    addWorker: async (...args) => {
      const worker = startCommand(["worker", "--data-dir", server.dataDir, "--json", ...args], {
        AFTERSHOCK_THREADS: "1",
      });
      workers.push(worker);
      await worker.printed();
      return worker;
    },
    withOwnWorker: async (options, use) => {
      const address = await runningTemporalAddress(server.dataDir);
      const cluster = await joinCluster(
        store.url,
        address ? { address, namespace: "default" } : undefined,
        pino({ level: "silent" }),
      );
      const worker = await startWorker(cluster, options);
      return use().finally(() => worker.stop(0).then(cluster.close));
    },
    startRun: (args) => session.mutate("startRun", { datasetId, ...args }, "run"),
    close: async () => {
      await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
      await store.close();
      await server.stop();
    },
  };
}
