import { type ChildProcess, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { getPriority, setPriority, tmpdir } from "node:os";
import { join } from "node:path";
import { entryPoint } from "@aftershock/base/installation";
import { OutOfMemory, ProcessCrash, TaskError, TimeLimitExceeded } from "./errors";
import type { ToChild, ToParent } from "./messages";
import { residentMegabytes } from "./resident-memory";

const MEMORY_CHECK_MS = 250;
const OUT_OF_MEMORY = /out of memory|allocation failed|bad_alloc|cannot enlarge memory|could not allocate memory/i;

export interface ProcessSettings {
  /** The `*.entry.ts` module that calls `serveTasks`, as a path from the product's root. */
  entry: string;
  /** Added to this process's environment, which children inherit. */
  env?: NodeJS.ProcessEnv;
  /** The limit on a process's resident memory. */
  memoryMegabytes?: number;
  /** The limit on one task's time, without its wait in the queue. */
  seconds?: number;
  /** Lowers its priority, and makes it the first process that a machine short of memory ends. */
  background?: boolean;
  /** Gives it a folder for temporary files. */
  temporaryFolder?: boolean;
  /** Copies its standard error to this process's. */
  showsErrors?: boolean;
}

/** A child process that does one task at a time. Whatever happens in it, this process lives on. */
export class TaskProcess {
  private readonly child: ChildProcess;
  private readonly folder?: string;
  private errorTail = "";
  private ended = false;

  constructor(
    private readonly settings: ProcessSettings,
    onEnd: () => void,
  ) {
    const { path, execArgv } = entryPoint(settings.entry);
    const heap = settings.memoryMegabytes ? [`--max-old-space-size=${settings.memoryMegabytes}`] : [];
    if (settings.temporaryFolder) this.folder = mkdtempSync(join(tmpdir(), "aftershock-compute-"));
    this.child = fork(path, this.folder ? [this.folder] : [], {
      execArgv: [...execArgv, ...heap],
      env: { ...process.env, ...settings.env },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.on("data", (chunk) => {
      this.errorTail = (this.errorTail + chunk).slice(-8000);
      if (settings.showsErrors) process.stderr.write(chunk);
    });
    for (const event of ["error", "exit"]) {
      this.child.on(event, () => {
        this.kill();
        onEnd();
      });
    }
    if (settings.background) this.lowerPriority();
  }

  /** Any rejection but a `TaskError` leaves the process killed. */
  run(task: unknown, host: object, signal: AbortSignal): Promise<unknown> {
    const { child } = this;
    const { seconds, memoryMegabytes } = this.settings;
    return new Promise((resolve, reject) => {
      let isOver = false;
      const stopWatching = (): void => {
        isOver = true;
        clearTimeout(deadline);
        clearInterval(memoryCheck);
        child.off("message", onMessage).off("close", onClose);
        signal.removeEventListener("abort", onAbort);
      };
      const fail = (error: unknown): void => {
        if (isOver) return;
        stopWatching();
        if (!(error instanceof TaskError)) this.kill();
        reject(error);
      };
      const receive = async (message: ToParent): Promise<void> => {
        if (message.type === "failed") throw failureOf(message);
        if (message.type === "call") {
          const value = await Reflect.get(host, message.method).apply(host, message.args);
          return this.send({ type: "answer", id: message.id, value });
        }
        stopWatching();
        resolve(message.result);
      };

      // One call at a time, so that reports are saved in the order in which they were made, and before the result.
      let received = Promise.resolve();
      const onMessage = (message: ToParent): void => {
        received = received.then(() => receive(message));
        received.catch(fail);
      };
      const onClose = (code: number | null, cause: string | null): void => fail(this.crash(cause ?? `code ${code}`));
      const onAbort = (): void => fail(signal.reason);
      const deadline = seconds && setTimeout(() => fail(new TimeLimitExceeded(seconds)), seconds * 1000);
      const memoryCheck =
        memoryMegabytes &&
        setInterval(async () => {
          if ((await residentMegabytes(child.pid)) > memoryMegabytes) fail(new OutOfMemory());
        }, MEMORY_CHECK_MS);

      signal.addEventListener("abort", onAbort);
      child.on("message", onMessage).on("close", onClose);
      try {
        signal.throwIfAborted();
        this.send({ type: "task", task });
      } catch (error) {
        fail(error);
      }
    });
  }

  /** Whether the next task would have nearly as much memory as in a new process. A WebAssembly heap never shrinks. */
  async isReusable(): Promise<boolean> {
    const { memoryMegabytes } = this.settings;
    const hasRoom = !memoryMegabytes || (await residentMegabytes(this.child.pid)) < memoryMegabytes / 4;
    return hasRoom && !this.ended;
  }

  askToStop(): void {
    this.send({ type: "stopSoon" });
  }

  kill(): void {
    this.ended = true;
    this.child.kill("SIGKILL");
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private send(message: ToChild): void {
    if (this.child.connected) this.child.send(message);
  }

  private lowerPriority(): void {
    const { pid } = this.child;
    if (pid === undefined) return;
    setPriority(pid, Math.min(19, getPriority() + 5));
    if (process.platform === "linux") writeFile(`/proc/${pid}/oom_score_adj`, "1000").catch(() => {});
  }

  private crash(cause: string): Error {
    if (OUT_OF_MEMORY.test(this.errorTail)) return new OutOfMemory();
    const hint = cause === "SIGKILL" ? ", which is how a machine that is out of memory ends a process" : "";
    return new ProcessCrash(`Its process ended with ${cause}${hint}.`, { cause: this.errorTail });
  }
}

/** V8, WebAssembly and C++ each report a failed allocation as an ordinary error, known only by its message. */
function failureOf({ message, trace, expected }: ToParent & { type: "failed" }): Error {
  if (expected === undefined && OUT_OF_MEMORY.test(message)) return new OutOfMemory();
  return new TaskError(message, trace, expected);
}
