import { setMaxListeners } from "node:events";
import { type ChangeFeed, dueTimes, type Store, type Work } from "@aftershock/store";
import {
  type ComputeActivities,
  type ControlActivities,
  type Orchestration,
  onScheduleDue,
  WORKFLOWS,
  workflowId,
} from "@aftershock/workflows";
import type { Logger } from "pino";
import type { Driver } from "../driver";
import { TaskQueues } from "./task-queues";

type ControlTask = { work: Work } | { scheduleId: string; revision: number; dueAt: string };
type ComputeTask = { activity: keyof ComputeActivities; args: [string, string] };

/**
 * The engine for where no Temporal server can be had. A workflow is one task, whose function runs in a worker; if that
 * worker dies the function is called again from the top, which is safe because all its state is in the rows.
 */
export async function connectEmbedded(store: Store, changes: ChangeFeed, logger: Logger): Promise<Driver> {
  const tasks = await TaskQueues.open(store, changes, logger);

  const orchestration = (control: ControlActivities, signal: AbortSignal): Orchestration => ({
    control,
    child: (work) => tasks.perform("control", workflowId(work), { work }, signal),
    on: (queue) => {
      const call = (activity: keyof ComputeActivities, ...args: string[]): Promise<void> =>
        tasks.perform(queue, [activity, ...args].join(" "), { activity, args }, signal);
      return { trainRun: (id) => call("trainRun", id), runJobStep: (id, step) => call("runJobStep", id, step) };
    },
  });

  const runWorkflow = async (flow: Orchestration, task: ControlTask): Promise<void> => {
    if ("work" in task) {
      while ((await WORKFLOWS[task.work.kind](flow, task.work.id)) === "again");
    } else if (await store.db.schedule.count({ where: { id: task.scheduleId, revision: task.revision } })) {
      await onScheduleDue(flow, task.scheduleId, task.dueAt);
    }
  };

  return {
    kind: "embedded",
    start: (work) => tasks.post("control", workflowId(work), { work }),
    cancel: (work) => tasks.remove("control", workflowId(work)),
    syncSchedules: async (readActive) => {
      for (const schedule of await readActive()) {
        // The next two times are queued, since the shortest interval is about as long as the time between two syncs.
        for (const time of dueTimes(schedule, new Date(), 2)) {
          const task = { scheduleId: schedule.id, revision: schedule.revision, dueAt: time.toISOString() };
          await tasks.post("control", JSON.stringify(task), task, time);
        }
      }
    },
    serve: async ({ control, compute }, queues, slots, stopping) => {
      const workflows = tasks.consume<ControlTask>("control", Infinity, stopping, async (task, removed) => {
        const over = new AbortController();
        const end = (): void => over.abort();
        setMaxListeners(0, over.signal);
        for (const signal of [stopping, removed]) signal.addEventListener("abort", end, { signal: over.signal });
        if (stopping.aborted) end();
        await runWorkflow(orchestration(control, over.signal), task).finally(end);
      });
      const activities = queues.map((queue) =>
        tasks.consume<ComputeTask>(queue, slots, stopping, ({ activity, args }) => compute[activity](...args)),
      );
      return { ended: Promise.all([workflows, ...activities]) };
    },
    close: () => tasks.close(),
  };
}
