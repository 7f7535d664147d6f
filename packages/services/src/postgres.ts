import { execFileSync, type SpawnOptions, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { freePort } from "./ports";
import { type Account, postgresAccount, postgresBinaries } from "./postgres-binaries";
import { readLiveRecord } from "./process-record";
import { type Service, supervise } from "./supervisor";

export interface PostgresOptions {
  /** False skips every fsync, for data that need not outlive the machine. */
  durable?: boolean;
  warn?(message: string): void;
}

export interface Postgres extends Service {
  url: string;
}

interface Access {
  port: number;
  password: string;
}

/** Starts the Postgres of a data folder on a loopback port, making it first if there is none. */
export async function startPostgres(folder: string, { durable = true, warn }: PostgresOptions = {}): Promise<Postgres> {
  const account = postgresAccount();
  const binaries = postgresBinaries(account);
  const cluster = join(folder, "postgres");
  const earlier = readAccess(folder);
  const access: Access = { port: 0, password: earlier?.password ?? randomBytes(24).toString("hex") };
  if (!fs.existsSync(join(cluster, "PG_VERSION"))) {
    writeAccess(folder, access);
    initialise(cluster, binaries, account, access.password, durable);
  } else if (!earlier) {
    throw new Error(`${join(folder, "postgres.json")} is missing, and with it the database's password. Put it back.`);
  }
  if (account && fs.statSync(cluster).uid !== account.uid) giveTo(account, cluster);
  fs.chmodSync(cluster, 0o700);

  const service = await supervise({
    name: "postgres",
    folder,
    warn,
    stopSignal: "SIGINT",
    isReady: () => acceptsConnections(urlOf(access)),
    command: async () => {
      access.port ||= await freePort(earlier?.port);
      writeAccess(folder, access);
      // No server is running by now, but Postgres would refuse to start if this file named a zombie or a reused id.
      fs.rmSync(join(cluster, "postmaster.pid"), { force: true });
      const settings = {
        port: access.port,
        listen_addresses: "127.0.0.1",
        // A socket's path may have only about 100 bytes.
        unix_socket_directories: "",
        // Containers give /dev/shm only 64 MB.
        dynamic_shared_memory_type: process.platform === "win32" ? "windows" : "sysv",
        max_connections: 200,
        // Enough for 100,000 runs, and taken only as it is used.
        shared_buffers: "512MB",
        log_checkpoints: "off",
        // A failed statement's text may hold users' data.
        log_min_error_statement: "panic",
        fsync: durable ? "on" : "off",
      };
      const { directory, options } = enter(cluster, account);
      const flags = Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
      return { path: join(binaries, "postgres"), args: ["-D", directory, ...flags], options };
    },
  });
  return { url: urlOf(access), stop: service.stop };
}

/** The address of the folder's Postgres, if some process has it running and it answers. */
export async function runningPostgresUrl(folder: string): Promise<string | undefined> {
  const access = readLiveRecord(join(folder, "postgres.pid")) && readAccess(folder);
  return access && (await acceptsConnections(urlOf(access))) ? urlOf(access) : undefined;
}

/** Runs `initdb` in a temporary folder and renames it, so that an interrupted first start leaves no partial cluster. */
function initialise(
  cluster: string,
  binaries: string,
  account: Account | undefined,
  password: string,
  durable: boolean,
): void {
  const draft = `${cluster}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  fs.mkdirSync(join(draft, "cluster"), { recursive: true, mode: 0o700 });
  fs.writeFileSync(join(draft, "password"), password, { mode: 0o600 });
  if (account) giveTo(account, draft);
  const { directory, options } = enter(join(draft, "cluster"), account);
  const flags = [
    "--username=aftershock",
    "--auth=scram-sha-256",
    "--pwfile=../password",
    "--encoding=UTF8",
    "--locale=C",
  ];
  const result = spawnSync(
    join(binaries, "initdb"),
    [`--pgdata=${directory}`, ...flags, ...(durable ? [] : ["--no-sync"])],
    { ...options, encoding: "utf8" },
  );
  if (result.status !== 0) {
    throw new Error(`Postgres could not be set up in ${cluster}: ${result.error?.message ?? result.stderr.trim()}`);
  }
  fs.renameSync(join(draft, "cluster"), cluster);
  fs.rmSync(draft, { recursive: true });
}

/**
 * The path and spawn options with which a Postgres program reaches `directory`. Under another account it may lack
 * access to the parent folders, such as root's home, so it is started inside the directory and refers to it as its
 * working directory. No permission is changed.
 */
function enter(directory: string, account: Account | undefined): { directory: string; options: SpawnOptions } {
  return {
    directory: account && process.platform === "linux" ? "/proc/self/cwd" : directory,
    options: { ...account, cwd: directory, env: { ...process.env, LC_ALL: "C", TZ: "UTC" } },
  };
}

function giveTo({ uid, gid }: Account, path: string): void {
  execFileSync("chown", ["-R", `${uid}:${gid}`, path]);
}

async function acceptsConnections(connectionString: string): Promise<boolean> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: 10_000 });
  client.on("error", () => {});
  try {
    await client.connect();
    await client.end();
    return true;
  } catch {
    return false;
  }
}

function urlOf({ port, password }: Access): string {
  return `postgresql://aftershock:${password}@127.0.0.1:${port}/postgres`;
}

function readAccess(folder: string): Access | undefined {
  const file = join(folder, "postgres.json");
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : undefined;
}

function writeAccess(folder: string, access: Access): void {
  const file = join(folder, "postgres.json");
  fs.writeFileSync(`${file}.new`, JSON.stringify(access), { mode: 0o600, flush: true });
  fs.renameSync(`${file}.new`, file);
}
