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
  const usesTypedModels =
    asking.question.readsEvents &&
    asking.question.models.most > 0 &&
    (asking.files.length > 0 || asking.flags.set !== undefined);
  const { typed = [], input = asking.input } = usesTypedModels
    ? (await import("../models/typed-model")).typedModelsOf(asking, asking.files)
    : {};
  refuseFiles({ ...asking, files: asking.files.filter((_, index) => !typed[index]) });
  const client = await connect();
  return withExitCodes(async () => {
    const run = await runIdsOf(client, asking.flags);
    for (const options of typed) run.push(await runByHand(client, asking.flags, { ...options }));
    return askWith(client, { ...asking, input }, run);
  });
}

/** On a server every model is a run's, so parameters typed by hand become a run that learns nothing. */
async function runByHand(client: Client, flags: QuestionFlags, options: Record<string, unknown>): Promise<string> {
  if (flags.dataset === undefined) throw new InputError("A process with parameters typed by hand needs --dataset.");
  const request = { model: "by-hand", options, version: flags.datasetVersion, projectId: flags.project };
  const { id } = await client.startRun(flags.dataset, request);
  process.stderr.write(`The parameters are kept as the run ${id}. Pass it to --run to use them again.\n`);
  await withProgress("Scoring", (wait) => client.waitForRun(id, wait));
  return id;
}

/** A server reads no file of the caller's, and its datasets have been read already. */
export function refuseFiles({ question, files, flags }: Asking): void {
  if (files.length > 0) {
    throw new InputError(`--run and --dataset stand in place of all files, so leave out ${files[0]}.`);
  }
  if (flags.datasetVersion !== undefined && flags.dataset === undefined) {
    throw new InputError("--dataset-version goes with --dataset.");
  }
  if (flags.covariates !== undefined) {
    throw new InputError(
      "On a server, covariates belong to the dataset. Set them with: datasets set-covariates ID FILE.",
    );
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

async function askWith(client: Client, { question, flags, input }: Asking, runId: string[]): Promise<Answered> {
  const subject = {
    runId,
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
