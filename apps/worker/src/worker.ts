import "@aftershock/questions/built-ins";
import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { availableParallelism, hostname, totalmem } from "node:os";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { type Device, reportWorker, retireWorker, WORKER_REPORT_SECONDS } from "@aftershock/store";
import { describeBackend } from "@aftershock/tensor";
import type { ComputeQueue } from "@aftershock/workflows";
import { Counter, Gauge, Histogram } from "prom-client";
import { createActivities } from "./activities";
import type { Cluster } from "./cluster";
import { JobPool } from "./process/job-pool";

const QUEUES: Record<Device, ComputeQueue[]> = { CPU: ["cpu", "jobs"], GPU: ["gpu"] };

export interface WorkerOptions {
  name?: string;
  /** By default the CPU, and the GPU if its back end is there. */
  devices?: Device[];
  /** Job processes at once on each of its queues. */
  slots?: number;
  /** Megabytes for each job process. */
  jobMemory?: number;
}

export interface RunningWorker {
  readonly name: string;
  readonly devices: Device[];
  readonly slots: number;
  /** Rejects if the worker breaks down. */
  readonly ended: Promise<unknown>;
  /** Takes no more work, gives each fit this long to reach a checkpoint, and hands the rest on. */
  stop(graceSeconds: number): Promise<void>;
}

export async function startWorker(cluster: Cluster, options: WorkerOptions = {}): Promise<RunningWorker> {
  const { store, changes, logger, driver, registry } = cluster;
  const backend = (await describeBackend()).name;
  const cores = availableParallelism();
  const {
    name = `${hostname()}:${process.pid}`,
    devices = backend === "gpu" ? (["CPU", "GPU"] satisfies Device[]) : (["CPU"] satisfies Device[]),
    slots = Math.min(8, Math.max(2, Math.floor(cores / 2))),
    jobMemory = defaultJobMemory(slots),
  } = options;
  const processes = new JobPool({ memoryMegabytes: jobMemory, threads: Math.max(1, Math.floor(cores / slots)) });
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);

  const registers = [registry];
  const metrics = {
    attempts: new Counter({
      name: "aftershock_attempts_total",
      help: "Tries at a run or a job step that this worker has ended.",
      labelNames: ["kind", "outcome"],
      registers,
    }),
    seconds: new Histogram({
      name: "aftershock_attempt_duration_seconds",
      help: "How long those tries took.",
      labelNames: ["kind"],
      buckets: [1, 5, 15, 60, 300, 1800, 7200],
      registers,
    }),
  };
  const busy = new Gauge({
    name: "aftershock_job_processes",
    help: "Job processes at work on this worker.",
    registers,
    collect: (): void => busy.set(processes.busy),
  });

  const id = randomUUID();
  const report = (): Promise<void> =>
    reportWorker(store.db, {
      id,
      name,
      devices,
      backend,
      slots,
      busy: processes.busy,
      productVersion: PRODUCT_VERSION,
    });
  await report();
  const activities = createActivities({
    workerId: id,
    store,
    changes,
    processes,
    logger,
    metrics,
    stopping: stopping.signal,
  });
  const queues = devices.flatMap((device) => QUEUES[device]);
  const { ended } = await driver.serve(activities, queues, slots, stopping.signal);
  const reporting = setInterval(() => report().catch(() => {}), WORKER_REPORT_SECONDS * 1000);
  logger.info({ workerId: id, name, devices, backend, slots, jobMemory }, "worker started");

  return {
    name,
    devices,
    slots,
    ended,
    stop: async (graceSeconds) => {
      stopping.abort();
      processes.drain(graceSeconds);
      await ended.finally(() => clearInterval(reporting));
      await retireWorker(store.db, id);
      logger.info({ workerId: id }, "worker stopped");
    },
  };
}

/** An even share of three quarters of the machine's memory, or of its container's. */
function defaultJobMemory(slots: number): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1024, Math.floor((0.75 * bytes) / slots / 2 ** 20));
}
