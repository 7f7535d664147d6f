import type { Command } from "commander";
import { registerNamedModels } from "./named-models";
import { registerSchedules } from "./schedules";
import { registerSweeps } from "./sweeps";
import { registerWorkers } from "./workers";

export function register(program: Command): void {
  for (const add of [registerSweeps, registerNamedModels, registerSchedules, registerWorkers]) add(program);
}
