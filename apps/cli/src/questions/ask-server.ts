import { InputError } from "@aftershock/base";
import type { Client } from "@aftershock/client";
import { READ_OPTION_FIELDS } from "@aftershock/events/basics";
import { warningsOf } from "@aftershock/questions/answer";
import type { QuestionName } from "@aftershock/questions/catalogue";
import { currentRunId } from "../automation/named-models";
import { readOptionsOf } from "../data/data-flags";
import { warn } from "../output";
import { connect, withExitCodes } from "../remote/connect";
import { withProgress } from "../remote/waiting";
import type { Answered, Asking, QuestionFlags } from "./asking";

export async function askServer(asking: Asking): Promise<Answered> {
  refuseFiles(asking);
  const client = await connect();
  return withExitCodes(() => askWith(client, asking));
}

/** A server reads no file of the caller's, and its datasets have been read already. */
export function refuseFiles({ question, files, flags }: Asking): void {
  if (files.length > 0) {
    throw new InputError(`--run and --dataset stand in place of all files, so leave out ${files[0]}.`);
  }
  if (flags.datasetVersion !== undefined && flags.dataset === undefined) {
    throw new InputError("--dataset-version goes with --dataset.");
  }
  const readOptions: Record<string, unknown> = question.readsEvents ? { ...readOptionsOf(flags) } : {};
  const readFlag = READ_OPTION_FIELDS.find(({ name }) => readOptions[name] !== undefined)?.flag;
  if (readFlag)
    throw new InputError(`${readFlag} says how to read a file. A dataset keeps how it was read, so leave it out.`);
}

/** The runs that `--run` or `--named-model` name. */
export async function runIdsOf(client: Client, { run = [], namedModel }: QuestionFlags): Promise<string[]> {
  return namedModel === undefined ? run : [await currentRunId(client, namedModel)];
}

/** The name of the dataset that a question is asked of. */
export async function datasetNameOf(asking: Asking): Promise<string> {
  refuseFiles(asking);
  const { flags } = asking;
  const client = await connect();
  return withExitCodes(async () => {
    if (flags.dataset !== undefined) return (await client.getDataset(flags.dataset)).name;
    const [runId] = await runIdsOf(client, flags);
    const run = await client.getRun(runId);
    return run.dataset?.name ?? run.name;
  });
}

async function askWith(client: Client, { question, flags, input }: Asking): Promise<Answered> {
  const subject = {
    runId: await runIdsOf(client, flags),
    datasetId: flags.dataset,
    version: flags.datasetVersion,
    projectId: flags.project,
    seed: flags.seed,
  };
  const { result, job } = await withProgress("Working", (wait) =>
    client.ask(question.name as QuestionName, subject, input as never, wait),
  );
  for (const warning of job?.warnings ?? []) if (!warningsOf(result).includes(warning)) warn(warning);
  const file = async (name: string): Promise<Uint8Array> => {
    const url = job?.files.find((each) => each.name === name)?.url;
    if (!url) throw new InputError(`The server made no ${name}.`);
    return new Uint8Array(await (await client.download(url)).arrayBuffer());
  };
  return { result, file };
}
