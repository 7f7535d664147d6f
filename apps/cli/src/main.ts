#!/usr/bin/env node
import { CommanderError } from "commander";
import { inert } from "./output";
import { createProgram } from "./program";

// A reader such as `head` that closes the pipe has what it wanted.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = await report(error);
}

/** Says what went wrong, and returns the exit code: 2 for bad input or usage, 1 for anything else. */
async function report(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { isBadInput } = await import("./bad-input");
  const failure = error instanceof Error ? error : new Error(String(error));
  process.stderr.write(`${process.env.AFTERSHOCK_DEBUG ? failure.stack : `Error: ${inert(failure.message)}`}\n`);
  return isBadInput(failure) ? 2 : 1;
}
