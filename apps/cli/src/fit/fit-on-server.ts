import { InputError } from "@aftershock/base";
import type { FitAnswer } from "@aftershock/questions/fit/schema";
import { warn } from "../output";
import { replaceFile } from "../output-file";
import { refuseFiles } from "../questions/ask-server";
import type { Asking } from "../questions/asking";
import { connect, withExitCodes } from "../remote/connect";
import { withProgress } from "../remote/waiting";
import type { FitFlags } from "./flags";

export async function fitOnServer(asking: Asking<FitFlags>): Promise<FitAnswer> {
  refuseFiles(asking);
  const { dataset = "", datasetVersion, project, seed, warmStart, checkpoint, out } = asking.flags;
  if (checkpoint !== undefined) {
    throw new InputError("A server keeps the checkpoints of its runs itself, so leave out --checkpoint.");
  }
  const client = await connect();
  return withExitCodes(async () => {
    const request = { ...asking.input, seed, version: datasetVersion, projectId: project, initialRunId: warmStart };
    const { id } = await client.startRun(dataset, request);
    process.stderr.write(`Started the run ${id}. It goes on if you stop waiting.\n`);
    const { modelUrl } = await withProgress("Training", (wait) => client.waitForRun(id, wait));
    const result = await client.getFit(id);
    for (const warning of result.warnings) warn(warning);
    if (out !== undefined && modelUrl) {
      await replaceFile(out, new Uint8Array(await (await client.download(modelUrl)).arrayBuffer()));
    }
    return result;
  });
}
