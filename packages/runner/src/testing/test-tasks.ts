import { setTimeout as sleep } from "node:timers/promises";
import { serveTasks, type TaskContext } from "../serve-tasks";

const TASKS: Record<string, (context: TaskContext) => unknown> = {
  identify: ({ folder }) => ({ pid: process.pid, folder, variable: process.env.RUNNER_TEST }),
  ask: ({ call }) => call("answer", new Float64Array([1.5])),
  refuse: () => Promise.reject(new RangeError("Too far.")),
  exit: () => process.exit(3),
  spin: () => {
    for (;;);
  },
  allocate: () => sleep(60_000, Buffer.alloc(400 * 2 ** 20, 1)),
  untilStopped: async ({ call, shouldStop }) => {
    await call("begun");
    while (!shouldStop()) await sleep(5);
    return "saved";
  },
};

serveTasks(
  async (name: string, context) => TASKS[name](context),
  (error) => (error instanceof RangeError ? "range" : undefined),
);
