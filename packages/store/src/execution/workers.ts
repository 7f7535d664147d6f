import type { Device, Status, Worker } from "../generated/client";
import type { Database } from "../store";
import { UNFINISHED } from "./work";

export const WORKER_REPORT_SECONDS = 5;
const SILENCE_LIMIT_SECONDS = 4 * WORKER_REPORT_SECONDS;

export type WorkerReport = Pick<Worker, "id" | "name" | "devices" | "backend" | "slots" | "busy" | "productVersion">;

export function isWorkerLive({ lastSeenAt, stoppedAt }: Pick<Worker, "lastSeenAt" | "stoppedAt">): boolean {
  return stoppedAt === null && Date.now() - lastSeenAt.getTime() < SILENCE_LIMIT_SECONDS * 1000;
}

export async function liveWorkers(db: Database): Promise<Worker[]> {
  return (await db.worker.findMany({ where: { stoppedAt: null }, orderBy: { id: "asc" } })).filter(isWorkerLive);
}

/** Says that a worker is alive, by the database's clock, so that a worker's own clock may be wrong. */
export async function reportWorker(db: Database, report: WorkerReport): Promise<void> {
  const [{ now }] = await db.$queryRaw<{ now: Date }[]>`SELECT now()`;
  const seen = { ...report, lastSeenAt: now };
  await db.worker.upsert({ where: { id: report.id }, create: seen, update: seen });
}

/** Marks a worker as stopped, and forgets those last seen over a week ago. */
export async function retireWorker(db: Database, id: string): Promise<void> {
  await db.worker.updateMany({ where: { id }, data: { stoppedAt: new Date(), busy: 0 } });
  await db.worker.deleteMany({ where: { lastSeenAt: { lt: new Date(Date.now() - 7 * 86_400_000) } } });
}

/** What a run or job is waiting for, as a sentence, or null if it is not waiting. `workers` are the live ones. */
export function waitingFor(
  workers: Worker[],
  work: { status: Status; device: Device; workerId?: string | null; sweepId?: string | null },
): string | null {
  const able = workers.filter((worker) => worker.devices.includes(work.device));
  if (work.status !== "QUEUED" && work.status !== "RUNNING") return null;
  if (able.length === 0) {
    return work.device === "GPU"
      ? "Waiting for a GPU worker: none is connected. Start one with `aftershock worker --device gpu`."
      : "Waiting for a worker: none is connected. Start one with `aftershock worker`.";
  }
  if (work.status === "RUNNING") {
    const isOrphan = work.workerId && !workers.some(({ id }) => id === work.workerId);
    return isOrphan ? "Its worker has gone. Waiting for another to go on from the last checkpoint." : null;
  }
  return work.sweepId ? "Waiting for its turn in the sweep." : `Waiting for a free ${work.device} worker.`;
}

export interface QueueCount {
  name: "cpu" | "gpu" | "jobs";
  /** What a worker must have to serve it. */
  device: Device;
  queued: number;
  running: number;
}

export async function countQueues(db: Database): Promise<QueueCount[]> {
  const runs = await db.run.groupBy({ by: ["device", "status"], where: UNFINISHED, _count: true });
  const jobs = await db.job.groupBy({ by: ["status"], where: UNFINISHED, _count: true });
  const queue = (
    name: QueueCount["name"],
    device: Device,
    groups: { status: Status; _count: number }[],
  ): QueueCount => {
    const count = (wanted: Status): number => groups.find(({ status }) => status === wanted)?._count ?? 0;
    return { name, device, queued: count("QUEUED"), running: count("RUNNING") };
  };
  const runsOn = (wanted: Device): typeof runs => runs.filter(({ device }) => device === wanted);
  return [queue("cpu", "CPU", runsOn("CPU")), queue("gpu", "GPU", runsOn("GPU")), queue("jobs", "CPU", jobs)];
}
