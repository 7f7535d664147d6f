import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";

/** A shutdown step that hangs, as one may while Temporal or Postgres is unreachable, is abandoned after this long. */
const STEP_LIMIT_SECONDS = 10;

export interface Lifetime {
  /** Resolves on Ctrl-C, SIGTERM or SIGHUP. */
  stopRequested: Promise<void>;
  /** Adds a shutdown step. The steps run in reverse order. */
  onStop(step: () => unknown, extraSeconds?: number): void;
}

/** Runs a long-lived command, and then stops all that it started, however it ended. A second Ctrl-C does not wait. */
export async function runWithShutdown(logger: Logger, body: (lifetime: Lifetime) => Promise<void>): Promise<void> {
  const steps: { step: () => unknown; seconds: number }[] = [];
  let requestedAt: number | undefined;
  const stopRequested = new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.on(signal, () => {
        requestedAt ??= performance.now();
        // npm passes on the Ctrl-C that this process has already had from the terminal.
        if (signal === "SIGINT" && performance.now() - requestedAt > 1000) process.exit(130);
        resolve();
      });
    }
  });
  process.on("unhandledRejection", (error) => logger.error({ err: error }, "unhandled rejection"));
  try {
    await body({
      stopRequested,
      onStop: (step, extra = 0) => steps.push({ step, seconds: STEP_LIMIT_SECONDS + extra }),
    });
  } finally {
    for (const { step, seconds } of steps.reverse()) {
      const limit = sleep(seconds * 1000, undefined, { ref: false });
      await Promise.race([Promise.resolve().then(step), limit]).catch((error) =>
        logger.warn({ err: error }, "unclean stop"),
      );
    }
    // Whatever was left behind must not keep the process alive.
    setTimeout(() => process.exit(), 500).unref();
  }
}
