import { type ChildProcess, fork } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { getPriority, setPriority } from "node:os";
import { entryPoint } from "@aftershock/base/installation";
import { type FromProcess, HandOver, type Host, type Tasks } from "./protocol";
import { residentMegabytes } from "./resident-memory";

const MEMORY_CHECK_MS = 250;
const OUT_OF_MEMORY = /out of memory|allocation failed|bad_alloc|cannot enlarge memory|could not allocate memory/i;

export interface ProcessLimits {
  memoryMegabytes: number;
  threads: number;
}

/** The task itself is at fault, and would fail the same way again. The message is for its owner. */
export class TaskFailure extends Error {
  constructor(
    message: string,
    /** For the log, where the cause was not bad input. */
    readonly trace?: string,
  ) {
    super(message);
  }
}

/** The process died under its task, which may do better another time. */
export class ProcessCrash extends Error {}

/** A child process that does one task at a time. Whatever happens in it, its worker lives on. */
export class JobProcess {
  private readonly child: ChildProcess;
  private errorTail = "";
  private ended = false;

  constructor(private readonly limits: ProcessLimits) {
    const { path, execArgv } = entryPoint("apps/worker/src/process/job-process.entry.ts");
    this.child = fork(path, {
      execArgv: [...execArgv, `--max-old-space-size=${limits.memoryMegabytes}`],
      env: { AFTERSHOCK_THREADS: String(limits.threads), ...process.env },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.on("data", (chunk) => {
      this.errorTail = (this.errorTail + chunk).slice(-8000);
    });
    for (const event of ["error", "exit"]) {
      this.child.on(event, () => {
        this.ended = true;
      });
    }
    this.yieldToOthers();
  }

  /** Rejects with `TaskFailure`, `ProcessCrash`, `HandOver`, a host call's error or the signal's reason. */
  async run<Type extends keyof Tasks>(
    type: Type,
    task: Tasks[Type]["task"],
    host: Partial<Host>,
    signal: AbortSignal,
  ): Promise<Tasks[Type]["result"]> {
    const { child } = this;
    let stopListening = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        signal.throwIfAborted();
        // One call at a time, so that reports are saved in the order in which they were made, and before the result.
        let turn: Promise<unknown> = Promise.resolve();
        const receive = async (message: FromProcess): Promise<void> => {
          if (message.type === "finished") return resolve(message.result as Tasks[Type]["result"]);
          if (message.type === "handedOver") throw new HandOver();
          if (message.type === "failed") throw this.failure(message.message, message.stack);
          const method = host[message.method] as (...args: unknown[]) => Promise<unknown>;
          child.send({ type: "answer", id: message.id, value: await method(...message.args) });
        };
        const onMessage = (message: FromProcess): void => {
          turn = turn.then(() => receive(message));
          turn.catch(reject);
        };
        const onClose = (code: number | null, cause: string | null): void =>
          reject(this.crash(cause ?? `code ${code}`));
        const onAbort = (): void => reject(signal.reason);
        const memoryCheck = setInterval(async () => {
          if ((await residentMegabytes(child.pid)) > this.limits.memoryMegabytes) reject(this.outOfMemory());
        }, MEMORY_CHECK_MS);
        stopListening = () => {
          clearInterval(memoryCheck);
          child.off("message", onMessage).off("close", onClose);
          signal.removeEventListener("abort", onAbort);
        };
        signal.addEventListener("abort", onAbort);
        child.on("message", onMessage).on("close", onClose).send({ type, task });
      });
    } finally {
      stopListening();
    }
  }

  /** Whether the next task would find it nearly as roomy as a new one. A WebAssembly heap never shrinks. */
  async isReusable(): Promise<boolean> {
    return (await residentMegabytes(this.child.pid)) < this.limits.memoryMegabytes / 4 && !this.ended;
  }

  handOver(): void {
    this.child.send({ type: "handOver" });
  }

  kill(): void {
    this.child.kill("SIGKILL");
  }

  /** The API answers before a job computes, and a kernel that is short of memory ends a job before anything else. */
  private yieldToOthers(): void {
    const { pid } = this.child;
    if (pid === undefined) return;
    setPriority(pid, Math.min(19, getPriority() + 5));
    if (process.platform === "linux") writeFile(`/proc/${pid}/oom_score_adj`, "1000").catch(() => {});
  }

  private failure(message: string, stack?: string): TaskFailure {
    return stack && OUT_OF_MEMORY.test(message) ? this.outOfMemory() : new TaskFailure(message, stack);
  }

  private crash(cause: string): Error {
    if (OUT_OF_MEMORY.test(this.errorTail)) return this.outOfMemory();
    const hint = cause === "SIGKILL" ? ", which is how a machine that is out of memory ends a process" : "";
    return new ProcessCrash(`Its process ended with ${cause}${hint}.`, { cause: this.errorTail });
  }

  private outOfMemory(): TaskFailure {
    return new TaskFailure(
      `It ran out of memory: this worker allows a job ${this.limits.memoryMegabytes} MB. ` +
        "Use a smaller model, batch or number of samples, or raise the worker's --job-memory.",
    );
  }
}
