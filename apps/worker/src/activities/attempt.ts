import { InputError } from "@aftershock/base";
import { ProcessCrash } from "@aftershock/runner";
import { failWork, HeldLease, isWorkFinished, LeaseLostError, type Work } from "@aftershock/store";
import { HandOver, TaskFailure } from "../process/protocol";
import type { Resources } from "./resources";

const RENEW_EVERY_MS = 1000;
/**
 * Work fails after this many attempts in a row that save no progress: `MOST_CRASHES` if its own process died, and
 * `MOST_TRIES` for any other interruption, such as a lost worker or database.
 */
const MOST_CRASHES = 3;
const MOST_TRIES = 12;

type Body = (lease: HeldLease, signal: AbortSignal) => Promise<void>;

/**
 * One try at a run or at a step of a job, under a lease. The signal aborts when the lease is lost, as it is on
 * cancellation. It returns if there is no more to do, having recorded any failure, and throws to be tried again.
 */
export async function attempt(
  resources: Resources,
  work: Work<"run" | "job">,
  step: string,
  body: Body,
): Promise<void> {
  const { store, metrics } = resources;
  const lease = await HeldLease.take(store, work, step);
  if (!lease) return;
  const logger = resources.logger.child({ [`${work.kind}Id`]: work.id, step });
  const lost = new AbortController();
  const renewal = setInterval(async () => {
    // If the database is unreachable the work goes on: its next write checks the lease anyway.
    if (!(await lease.renew().catch(() => true))) lost.abort(new LeaseLostError(`The lease on ${work.id} was lost.`));
  }, RENEW_EVERY_MS);
  const stopTimer = metrics.seconds.startTimer({ kind: work.kind });
  let outcome = "succeeded";
  logger.info({ try: lease.tries }, "work taken");
  try {
    if (lease.tries > MOST_TRIES) {
      throw new TaskFailure(
        `It was interrupted ${MOST_TRIES} times in a row without saving any progress. See the workers' logs.`,
      );
    }
    await body(lease, lost.signal);
  } catch (error) {
    outcome = outcomeOf(error, lease.tries);
    if (outcome === "fault" || error instanceof ProcessCrash) logger.warn({ err: error }, "work interrupted");
    if (error instanceof TaskFailure && error.trace) logger.error({ trace: error.trace }, "work threw");
    if (outcome === "failed") return await lease.write((db) => failWork(db, work, (error as Error).message));
    if (outcome === "lost" && (await isWorkFinished(store.db, work))) return;
    await lease.release({ counted: outcome === "fault" });
    throw error;
  } finally {
    clearInterval(renewal);
    metrics.attempts.inc({ kind: work.kind, outcome });
    logger.info({ outcome, seconds: stopTimer() }, "work left");
  }
}

/** Whether another try would be of no use. */
export function isFinalFailure(error: unknown, tries: number): error is Error {
  if (error instanceof ProcessCrash) return tries >= MOST_CRASHES;
  return error instanceof TaskFailure || error instanceof InputError;
}

function outcomeOf(error: unknown, tries: number): "failed" | "lost" | "handed_over" | "fault" {
  if (isFinalFailure(error, tries)) return "failed";
  if (error instanceof LeaseLostError) return "lost";
  return error instanceof HandOver ? "handed_over" : "fault";
}
