import { traceDenoising } from "@aftershock/inference";
import { loadDataFor, openModel } from "../models/inputs";
import { timeUnitOf } from "../models/sequence-reports";
import { formatTable, inert, printResult } from "../output";
import { type DrawFlags, drawRequest } from "./draw-flags";

export async function run(modelPath: string, dataPath: string, flags: DrawFlags): Promise<void> {
  const model = await openModel(modelPath);
  const { log } = await loadDataFor(model, dataPath, flags);
  const { clock, ...trace } = await traceDenoising(model, log, drawRequest(flags, log.clock));
  printResult(flags, { model: model.name, timeUnit: timeUnitOf(clock), ...trace }, () => {
    const table = formatTable(
      ["Step", "Noise", "Median wait", "Time on time", "Space on space"],
      trace.frames.map(({ step, noise, waits, timeOnTime, spaceOnSpace }) => [
        step,
        noise,
        waits.toSorted((a, b) => a - b)[Math.floor(waits.length / 2)],
        timeOnTime,
        spaceOnSpace,
      ]),
    );
    return `Sequence ${inert(trace.sequence)}, by the ${trace.sampler} sampler. With --json, each step has its samples.\n${table}`;
  });
}
