import { InputError } from "@aftershock/base";
import { type Logger, pino } from "pino";

const LEVELS = ["debug", "info", "warn", "error", "silent"];

/** One JSON object a line, on standard error. A terminal gets only warnings and errors, unless told otherwise. */
export function createLogger(): Logger {
  const level = process.env.AFTERSHOCK_LOG_LEVEL || (process.stderr.isTTY ? "warn" : "info");
  if (!LEVELS.includes(level)) throw new InputError(`AFTERSHOCK_LOG_LEVEL must be one of ${LEVELS.join(", ")}.`);
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    process.stderr,
  );
}

/** Only these members are logged: a driver's error may also carry its connection, with the password. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const cause = error.cause instanceof Error ? error.cause.message : error.cause;
  return { type: error.name, message: error.message, cause: typeof cause === "string" ? cause : undefined };
}
