import { type ChildProcess, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { entryPoint } from "@aftershock/base/installation";
import { ApiError, type ErrorCode } from "../graphql/errors";
import { LIMITS } from "../limits";
import type { Compute } from "./compute";
import { type Lane, TASKS, type TaskInput, type TaskName, type TaskResult } from "./tasks";

/** Lanes have processes of their own, so that a prediction never waits for a chart, nor a chart for an import. */
const LANES: Record<Lane, { processes: number; seconds: number }> = {
  prediction: { processes: 2, seconds: 60 },
  view: { processes: 2, seconds: 120 },
  bulk: { processes: 2, seconds: 3600 },
};
const IDLE_MS = 15 * 60_000;
/** A second process costs a start and its own copies of the data, so it is started only for a task that has waited. */
const PATIENCE_MS = 1500;

export type Reply =
  { result: unknown } | { refusal: { code: ErrorCode; message: string; field?: string } } | { fault: string };

interface Call {
  name: TaskName;
  input: unknown;
  signal?: AbortSignal;
  since: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  lane: Lane;
  child: ChildProcess;
  folder: string;
  call?: Call;
  timer?: NodeJS.Timeout;
}

/** Runs each task in a child process, one at a time in each. A task that hangs or exhausts its memory fails alone. */
export class ProcessPool implements Compute {
  private readonly members = new Set<Member>();
  private readonly queues: Record<Lane, Call[]> = { prediction: [], view: [], bulk: [] };
  private closed = false;

  constructor(private readonly databaseUrl: string) {}

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, signal?: AbortSignal): Promise<TaskResult<Name>> {
    const { lane } = TASKS[name];
    return new Promise<unknown>((resolve, reject) => {
      if (this.queues[lane].length >= LIMITS.queuedComputations) {
        throw new ApiError("LIMIT_EXCEEDED", "The server has too many computations waiting. Try again shortly.");
      }
      this.queues[lane].push({ name, input, signal, since: Date.now(), resolve, reject });
      this.dispatch(lane);
      if (this.queues[lane].length > 0) setTimeout(() => this.dispatch(lane), PATIENCE_MS + 10).unref();
    }) as Promise<TaskResult<Name>>;
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const member of this.members) this.retire(member, stopping());
    for (const lane of Object.keys(LANES) as Lane[]) this.dispatch(lane);
  }

  private dispatch(lane: Lane): void {
    const queue = this.queues[lane];
    while (queue.length > 0) {
      const [call] = queue;
      if (this.closed || call.signal?.aborted) {
        queue.shift()?.reject(this.closed ? stopping() : new ApiError("CONFLICT", "The request was abandoned."));
        continue;
      }
      const members = [...this.members].filter((member) => member.lane === lane);
      const mayGrow = members.length < (Date.now() - call.since >= PATIENCE_MS ? LANES[lane].processes : 1);
      const member = members.find((each) => !each.call) ?? (mayGrow ? this.spawn(lane) : undefined);
      if (!member) return;
      const { seconds } = LANES[lane];
      const late = new ApiError("LIMIT_EXCEEDED", `This took more than ${seconds} seconds. Ask for less at once.`);
      member.call = queue.shift();
      this.retireAfter(member, seconds * 1000, late);
      member.child.send({ name: call.name, input: call.input });
    }
  }

  private spawn(lane: Lane): Member {
    const { path, execArgv } = entryPoint("apps/api/src/compute/compute.entry.ts");
    const env = { ...process.env, DATABASE_URL: this.databaseUrl };
    const folder = mkdtempSync(join(tmpdir(), "aftershock-compute-"));
    const child = fork(path, [folder], {
      execArgv,
      env,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    const member: Member = { lane, child, folder };
    const died = new ApiError("INTERNAL", "The computation's process ended, perhaps for lack of memory.");
    child.on("message", (reply: Reply) => this.settle(member, reply));
    child.on("error", (error) => this.retire(member, error));
    child.on("exit", () => this.retire(member, died));
    this.members.add(member);
    return member;
  }

  private settle(member: Member, reply: Reply): void {
    const { call } = member;
    member.call = undefined;
    this.retireAfter(member, IDLE_MS);
    if ("result" in reply) call?.resolve(reply.result);
    else if ("fault" in reply) call?.reject(new Error(reply.fault));
    else call?.reject(new ApiError(reply.refusal.code, reply.refusal.message, reply.refusal.field));
    this.dispatch(member.lane);
  }

  private retireAfter(member: Member, milliseconds: number, reason?: Error): void {
    clearTimeout(member.timer);
    member.timer = setTimeout(() => this.retire(member, reason), milliseconds).unref();
  }

  private retire(member: Member, reason?: Error): void {
    if (!this.members.delete(member)) return;
    clearTimeout(member.timer);
    member.child.kill("SIGKILL");
    rmSync(member.folder, { recursive: true, force: true, maxRetries: 3 });
    member.call?.reject(reason);
    this.dispatch(member.lane);
  }
}

function stopping(): ApiError {
  return new ApiError("INTERNAL", "The server is stopping. Try again once it is back.");
}
