import type { Command } from "commander";
import { registerAlarms } from "./alarms";
import { registerMonitors } from "./monitors";
import { registerNamedModels } from "./named-models";
import { registerSchedules } from "./schedules";
import { registerSweeps } from "./sweeps";
import { registerWorkers } from "./workers";

export function register(program: Command): void {
  for (const add of [
    registerSweeps,
    registerNamedModels,
    registerSchedules,
    registerMonitors,
    registerAlarms,
    registerWorkers,
  ])
    add(program);
}
