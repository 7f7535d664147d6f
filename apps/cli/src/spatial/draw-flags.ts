import type { Clock } from "@aftershock/events";
import type { DrawRequest } from "@aftershock/inference";
import type { DataFlags } from "../data/data-flags";
import { historyRequest } from "../models/inputs";
import type { OutputFlags } from "../output";

export interface DrawFlags extends DataFlags, OutputFlags, Pick<DrawRequest, "samples" | "seed" | "sampler" | "steps"> {
  sequenceId?: string;
  at?: string;
  elapsed?: string;
}

export function drawRequest(flags: DrawFlags, clock: Clock): DrawRequest & { elapsed?: number } {
  const { sequenceId: sequence, samples, seed, sampler, steps } = flags;
  const { at, elapsed } = historyRequest({ at: flags.at, elapsed: flags.elapsed }, clock);
  return { sequence, at, elapsed, samples, seed, sampler, steps };
}
