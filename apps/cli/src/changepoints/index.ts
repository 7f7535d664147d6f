import type { Command } from "commander";
import { withOutput } from "../output";

export function register(program: Command): void {
  const detectors = program
    .command("detectors")
    .description("list the change-point detectors, or the options of one")
    .argument("[detector]");
  withOutput(detectors, "detectors", "detectors dcpd").action(async (name, flags) =>
    (await import("./detectors")).listDetectors(name, flags),
  );
}
