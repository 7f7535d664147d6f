import { existsSync } from "node:fs";
import { parseOptions } from "@aftershock/base";
import { type OutputFormat, writeEvents } from "@aftershock/events";
import { describeProcesses, processRegistry } from "@aftershock/process";
import { placeOnClock } from "@aftershock/questions/input";
import { checkSimulateInput, columnsOf, describeDrawn, drawEvents } from "@aftershock/questions/simulate/draw";
import { simulateQuestion } from "@aftershock/questions/simulate/schema";
import { openModel } from "../models/inputs";
import { type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import type { Asking } from "../questions/asking";
import { flagOf } from "../questions/input-flags";
import type { DrawnEvents } from "./drawn-events";

/** Unlike a job, it never holds the file of the events in memory, and is not bound by a server's limit. */
export async function drawHere(asking: Asking, format: OutputFormat): Promise<DrawnEvents> {
  const [source] = asking.files;
  const model = isModelFile(source) ? await openModel(source) : undefined;
  const given = { ...asking.input, process: model ? undefined : source };
  const placed = placeOnClock(simulateQuestion, given, model?.clock ?? { kind: "number" }, flagOf);
  const input = parseOptions(simulateQuestion.input, placed, simulateQuestion.name);
  checkSimulateInput(input);

  const request = { input, seed: asking.flags.seed ?? 0 };
  const progress = startProgress("Simulating");
  const drawn = await drawEvents({
    ...request,
    model: async () => model ?? openModel(source),
    onProgress: progress.update,
  }).finally(progress.stop);
  for (const warning of drawn.warnings) warn(warning);
  return {
    result: describeDrawn(drawn, request),
    chunks: async () => writeEvents(drawn.log, format),
    columns: async () => columnsOf(drawn.log),
  };
}

/** A word that is neither a process nor a file is taken for a process, so that the error suggests the nearest. */
function isModelFile(source: string): boolean {
  if (processRegistry.all().some(({ name }) => name === source)) return false;
  return existsSync(source) || /[./\\]/.test(source);
}

export function listProcesses(flags: OutputFlags): void {
  printResult(flags, { processes: describeProcesses() }, ({ processes }) => {
    const sections = processes.map(({ name, summary, parameters }) => {
      const lines = parameters.map(
        (one) => `\n    --set ${one.name}=${JSON.stringify(one.default)}  ${one.description}`,
      );
      return `${name}: ${summary}${lines.join("")}`;
    });
    return [...sections, 'Run "aftershock simulate NAME", or give a model file in place of the name.'].join("\n\n");
  });
}
