import { datedChangePoints, findChangePoints, resolveChangePointRequest } from "@aftershock/changepoints";
import { type DataFlags, loadData } from "../data/data-flags";
import { type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { readableChanges } from "./report";

export interface ChangePointFlags extends DataFlags, OutputFlags {
  method: string;
  count?: number;
  falseAlarmRate?: number;
  joint?: boolean;
  separate?: boolean;
  minEvents?: number;
  seed: number;
  set?: Record<string, unknown>;
  curves?: boolean;
}

export async function searchFile(path: string, flags: ChangePointFlags): Promise<void> {
  const { method, count, falseAlarmRate, minEvents, seed, set: options } = flags;
  const sequences = flags.joint ? "joint" : flags.separate ? "separate" : "auto";
  const request = resolveChangePointRequest({ method, count, falseAlarmRate, minEvents, seed, options, sequences });
  const { log } = await loadData(path, flags);
  const progress = startProgress("Searching");
  const result = await findChangePoints(log, request, { onProgress: progress.update }).finally(progress.stop);
  for (const warning of result.warnings) warn(warning);
  const dated = datedChangePoints(result, log.clock);
  printResult(flags, { ...dated, curves: flags.curves ? dated.curves : undefined }, () => readableChanges(dated));
}
