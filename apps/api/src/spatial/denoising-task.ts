import { parseTime } from "@aftershock/events";
import { type Denoising, type DrawRequest, traceDenoising } from "@aftershock/inference";
import type { Workspace } from "../compute/workspace";

interface DenoisingInput extends Omit<DrawRequest, "at"> {
  runId: string;
  versionId: string;
  at?: number | string;
}

export async function denoisingTask(
  { runId, versionId, at, ...request }: DenoisingInput,
  workspace: Workspace,
): Promise<Denoising<number | string>> {
  const log = await workspace.log(versionId);
  return traceDenoising(await workspace.model(runId), log, {
    ...request,
    ...(at !== undefined && { at: parseTime(at, log.clock, "at") }),
  });
}
