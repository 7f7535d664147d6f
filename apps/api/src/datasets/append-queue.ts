import { setTimeout as sleep } from "node:timers/promises";
import { countEvents } from "@aftershock/events";
import type { Compute } from "../compute/compute";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";
import type { Outcome } from "./append-task";
import type { FedRequest } from "./feed-task";

/** A larger append goes alone, so that it does not hold up a feed's process. */
const MOST_EVENTS = 5000;
const MOST_IN_BATCH = 64;
/** A batch costs several times as much as an append in it. Where appends overlap, batches begin no closer than this. */
const LEAST_INTERVAL_MS = 4;
const LOCKED_PAUSE_MS = 200;

interface Waiting {
  request: FedRequest;
  resolve(outcome: Outcome | undefined): void;
  reject(error: unknown): void;
}

/** Group commit: the appends that reach a dataset while one batch is being stored make up the next. */
export class AppendQueue {
  private readonly queues = new Map<string, Waiting[]>();

  constructor(private readonly compute: Compute) {}

  /** Undefined, with nothing stored, for an append that needs all of the dataset's events or repeats a key. */
  async add(datasetId: string, request: FedRequest): Promise<Outcome | undefined> {
    const { arrival } = request;
    const events = "events" in arrival ? arrival.events.length : arrival.log ? countEvents(arrival.log) : 0;
    if (events > MOST_EVENTS) return undefined;
    return new Promise((resolve, reject) => {
      const queue = this.queues.get(datasetId);
      if (queue && queue.length >= LIMITS.waitingAppends) {
        const message = `${LIMITS.waitingAppends} appends are waiting for this dataset. Try again shortly.`;
        throw new ApiError("LIMIT_EXCEEDED", message);
      }
      const waiting = { request, resolve, reject };
      if (queue) queue.push(waiting);
      else void this.drain(datasetId, [waiting]);
    });
  }

  private async drain(datasetId: string, queue: Waiting[]): Promise<void> {
    this.queues.set(datasetId, queue);
    while (queue.length > 0) {
      const batch = queue.splice(0, MOST_IN_BATCH);
      const begunAt = performance.now();
      try {
        await this.store(datasetId, batch);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
      const early = begunAt + LEAST_INTERVAL_MS - performance.now();
      if (early >= 1 && (queue.length > 0 || batch.length > 1)) await sleep(early);
    }
    this.queues.delete(datasetId);
  }

  private async store(datasetId: string, batch: Waiting[]): Promise<void> {
    const requests = batch.map(({ request }) => request);
    const run = () => this.compute.run("feed", { datasetId, requests }, { userId: requests[0].createdById });
    let results = await run();
    for (; !results; results = await run()) await sleep(LOCKED_PAUSE_MS);
    for (const [place, result] of results.entries()) {
      if (result && "code" in result) batch[place].reject(new ApiError(result.code, result.message, result.field));
      else batch[place].resolve(result);
    }
  }
}
