import { rmSync } from "node:fs";
import type { ToChild, ToParent } from "./messages";

export interface TaskContext {
  /**
   * Calls a method of the `host` that the task was started with, to read data or to report progress. A call that
   * throws is never answered: the parent fails the task and kills this process.
   */
  call<Value>(method: string, ...args: unknown[]): Promise<Value>;
  /** Whether the pool is closing. A long task should then save its work and throw. */
  shouldStop(): boolean;
  /** For temporary files, if the pool gives its processes one. It is deleted when this process ends. */
  folder: string;
}

/**
 * Makes this process a child of a `ProcessPool`. `describeExpected` turns an error that is no fault of the program,
 * such as bad input, into plain data, which the parent finds in `TaskError.expected`.
 */
export function serveTasks<Task>(
  run: (task: Task, context: TaskContext) => Promise<unknown>,
  describeExpected: (error: unknown) => unknown,
): void {
  const unanswered = new Map<number, (value: never) => void>();
  let lastCall = 0;
  let stopsSoon = false;
  const context: TaskContext = {
    call: (method, ...args) => {
      const id = ++lastCall;
      send({ type: "call", id, method, args });
      return new Promise((resolve) => unanswered.set(id, resolve));
    },
    shouldStop: () => stopsSoon,
    folder: process.argv[2] ?? "",
  };

  const perform = async (task: Task): Promise<void> => {
    try {
      send({ type: "finished", result: await run(task, context) });
    } catch (error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      send({ type: "failed", message, trace: stack ?? message, expected: describeExpected(error) });
    }
  };

  process.on("message", (message: ToChild) => {
    if (message.type === "task") void perform(message.task as Task);
    else if (message.type === "stopSoon") stopsSoon = true;
    else {
      unanswered.get(message.id)?.(message.value as never);
      unanswered.delete(message.id);
    }
  });
  process.on("disconnect", () => {
    if (context.folder) rmSync(context.folder, { recursive: true, force: true });
    process.exit(0);
  });
  // Ctrl-C and service managers signal every process at once, but the parent decides when this one stops.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
}

function send(message: ToParent): void {
  process.send?.(message);
}
