import type { Corrected } from "@aftershock/client";
import { formatCell, type OutputFlags, printResult, warn } from "../output";

/** Prints the version that a change made, after `done`, which says what changed. */
export function printVersion<Change extends Pick<Corrected, "version" | "warnings">>(
  id: string,
  { version, warnings, ...counts }: Change,
  flags: OutputFlags,
  done: string,
): void {
  for (const warning of warnings) warn(warning);
  const result = { id, events: version.eventCount, version: version.number, ...counts };
  printResult(flags, result, () => `${done}Version ${version.number} has ${formatCell(version.eventCount)} events.`);
}
