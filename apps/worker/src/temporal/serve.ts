import { LeaseLostError } from "@aftershock/store";
import { type ComputeQueue, taskQueue } from "@aftershock/workflows";
import { heartbeat } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import { DefaultLogger, makeTelemetryFilterString, NativeConnection, Runtime, Worker } from "@temporalio/worker";
import type { Logger } from "pino";
import type { Activities } from "../activities";
import type { Serving } from "../driver";
import { HandOver } from "../process/protocol";
import type { TemporalSettings } from "./settings";
import { workflowBundle } from "./workflow-bundle";

const HEARTBEAT_EVERY_MS = 2000;

let isRuntimeInstalled = false;

/** Starts one Temporal worker for workflows and control activities, and one for each compute queue. */
export async function serveTemporal(
  { namespace, ...address }: TemporalSettings,
  logger: Logger,
  {
    activities,
    queues,
    slots,
    stopping,
  }: { activities: Activities; queues: ComputeQueue[]; slots: number; stopping: AbortSignal },
): Promise<Serving> {
  installRuntime(logger);
  const connection = await NativeConnection.connect({ ...address, tls: address.tls ?? false });
  const shared = { connection, namespace, maxHeartbeatThrottleInterval: HEARTBEAT_EVERY_MS };
  const workers = [
    await Worker.create({
      ...shared,
      taskQueue: taskQueue("control"),
      workflowBundle: await workflowBundle(),
      activities: withHeartbeats(activities.control),
      // Most control activities only wait for other work. The limit is high so that they cannot block that work.
      maxConcurrentActivityTaskExecutions: 2000,
      maxCachedWorkflows: 200,
      stickyQueueScheduleToStartTimeout: "3 seconds",
    }),
  ];
  for (const queue of queues) {
    const options = { taskQueue: taskQueue(queue), maxConcurrentActivityTaskExecutions: slots };
    workers.push(await Worker.create({ ...shared, ...options, activities: withHeartbeats(activities.compute) }));
  }
  const running = workers.map((worker) => worker.run());
  stopping.addEventListener("abort", () => {
    for (const worker of workers) if (worker.getState() === "RUNNING") worker.shutdown();
  });
  return { ended: Promise.all(running).then(() => connection.close()) };
}

/** Heartbeats only show that the worker is alive. Cancellation reaches an activity through its lease. */
function withHeartbeats(activities: object): object {
  const wrap =
    (activity: (...args: unknown[]) => Promise<unknown>) =>
    async (...args: unknown[]): Promise<unknown> => {
      const timer = setInterval(() => heartbeat(), HEARTBEAT_EVERY_MS);
      try {
        return await activity(...args);
      } catch (error) {
        if (!(error instanceof HandOver || error instanceof LeaseLostError)) throw error;
        throw ApplicationFailure.create({ message: error.message, type: error.name, category: "BENIGN" });
      } finally {
        clearInterval(timer);
      }
    };
  return Object.fromEntries(Object.entries(activities).map(([name, activity]) => [name, wrap(activity)]));
}

/** Installs the SDK's process-wide runtime, with our logger and without its signal handlers. */
function installRuntime(logger: Logger): void {
  if (isRuntimeInstalled) return;
  isRuntimeInstalled = true;
  Runtime.install({
    shutdownSignals: [],
    logger: new DefaultLogger("WARN", ({ level, message, meta = {} }) => {
      // The SDK says this of every worker that takes only activities.
      if (message.startsWith("No workflows registered")) return;
      const { workflowId, activityType, error } = meta;
      logger[level === "ERROR" ? "error" : "warn"](
        { source: "temporal", workflowId, activityType, err: error },
        message,
      );
    }),
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: "ERROR", other: "ERROR" }), forward: {} },
    },
  });
}
