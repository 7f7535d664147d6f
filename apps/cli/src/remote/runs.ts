import { type Client, graphql } from "@aftershock/client";
import { type Command, Option } from "commander";
import { collect, collectSetting, wholeNumber } from "../arguments";
import { type OutputFlags, withOutput } from "../output";
import { remote } from "./connect";
import { addLifecycle, type LabelFlags, labelsOf, withLabels } from "./lifecycle";
import { type ListFlags, printList, STATUSES, type Status, shortTime, withLimit } from "./listing";
import { printRun } from "./run-report";
import { tolerateEnding, withProgress } from "./waiting";

interface WaitFlags extends OutputFlags {
  wait?: boolean;
  seed?: number;
  idempotencyKey?: string;
}

interface StartFlags extends WaitFlags, LabelFlags {
  dataset: string;
  datasetVersion?: number;
  project?: string;
  model?: string;
  objective?: string;
  set?: Record<string, unknown>;
  split?: string;
  refit?: boolean;
  ends?: boolean;
  closingMark?: string[];
  gpu?: boolean;
  warmStart?: string;
}

interface RunListFlags extends ListFlags {
  project?: string;
  dataset?: string;
  model?: string[];
  status?: Status[];
  tag?: string[];
  search?: string;
  trashed?: boolean;
}

const Runs = graphql(`query Runs(
  $projectId: ID, $datasetId: ID, $models: [String!], $statuses: [Status!], $tags: [String!], $search: String,
  $trashed: Boolean, $first: Int, $after: String
) {
  runs(
    projectId: $projectId, datasetId: $datasetId, models: $models, statuses: $statuses, tags: $tags, search: $search,
    trashed: $trashed, first: $first, after: $after
  ) {
    nodes { id name model seed status epoch tags validationLogLikelihood testLogLikelihood createdAt }
    pageInfo { hasNextPage endCursor }
  }
}`);
const RepeatRun = graphql(`mutation RepeatRun($id: ID!, $seed: Int, $idempotencyKey: String) {
  repeatRun(id: $id, seed: $seed, idempotencyKey: $idempotencyKey) { run { id } error { code message } }
}`);

/** Returns the `runs` group. */
export function registerRuns(program: Command): Command {
  const runs = program.command("runs").description("train models on the server, follow them and use them");
  for (const add of [addStarts, addFollowing, addList]) add(runs);
  addLifecycle(runs, "Run");
  return runs;
}

function addStarts(runs: Command): void {
  const withWait = (command: Command): Command =>
    command
      .option("--wait", "wait for its end; the exit code is 1 unless it succeeds")
      .option("--idempotency-key <key>", "start the run only once, however often this command is repeated");

  const start = runs
    .command("start")
    .description("train a model on a dataset")
    .requiredOption("--dataset <id>", "the dataset")
    .option("-m, --model <name>", 'the model; "aftershock models" lists them (default: auto)')
    .option("--objective <name>", "mle, or one of the score-matching objectives wsm, sm and dsm (default: mle)")
    .option("--set <name=value>", "an option of the model; may be repeated", collectSetting)
    .option("--seed <n>", "the seed of training (default: 0)", wholeNumber())
    .option("--split <shares>", "percentages for training/validation/test (default: the dataset's parts, or 70/15/15)")
    .option("--refit", "after scoring, fit the model again to all events, so that it knows the latest")
    .option("--ends", "the sequences are cases that end: learn when they do")
    .option("--closing-mark <mark>", "a mark that closes a case, which implies --ends; may be repeated", collect)
    .option("--dataset-version <n>", "the version's number (default: the newest)", wholeNumber(1))
    .option("--project <id>", "the project for the run (default: the dataset's)")
    .option("--warm-start <run>", "start from this run's model")
    .option("--gpu", "wait for a worker with a GPU");
  withOutput(withWait(withLabels(start)), "runs start --dataset ID --model hhp --set epochs=20 --wait").action(
    remote(async (client, flags: StartFlags) => {
      const { model, objective, seed, split, refit, idempotencyKey } = flags;
      const { id } = await client.startRun(flags.dataset, {
        ...{ model, objective, seed, split, refit, idempotencyKey, ...labelsOf(flags) },
        ends: flags.ends,
        closingMarks: flags.closingMark,
        options: flags.set,
        version: flags.datasetVersion,
        projectId: flags.project,
        initialRunId: flags.warmStart,
        device: flags.gpu ? "GPU" : undefined,
      });
      if (flags.wait) process.stderr.write(`Started the run ${id}. It goes on if you stop waiting.\n`);
      await follow(client, id, flags);
    }),
  );

  const repeat = runs
    .command("repeat")
    .description("train again with a run's data and options")
    .argument("<id>")
    .option("--seed <n>", "another seed (default: the run's own)", wholeNumber());
  withOutput(withWait(repeat), "runs repeat ID --seed 1").action(
    remote(async (client, id: string, flags: WaitFlags) => {
      const { run } = await client.mutate(RepeatRun, { id, seed: flags.seed, idempotencyKey: flags.idempotencyKey });
      await follow(client, run.id, flags);
    }),
  );
}

function addFollowing(runs: Command): void {
  const add = (name: string, description: string): Command =>
    withOutput(runs.command(name).description(description).argument("<id>"), `runs ${name} ID`);
  add("show", "show a run's status and results").action(remote(printRun));
  add("wait", "wait for a run's end; the exit code is 1 unless it succeeds").action(
    remote((client, id: string, flags: OutputFlags) => follow(client, id, { ...flags, wait: true })),
  );
  add("cancel", "stop a run").action(
    remote(async (client, id: string, flags: OutputFlags) => printRun(client, (await client.cancelRun(id)).id, flags)),
  );
}

function addList(runs: Command): void {
  const list = runs
    .command("list")
    .description("list runs, the newest first")
    .option("--project <id>", "only this project's")
    .option("--dataset <id>", "only those on this dataset")
    .option("-m, --model <name>", "only those of this model; may be repeated", collect)
    .addOption(new Option("--status <status...>", "only those in one of these states").choices(STATUSES))
    .option("--tag <tag>", "only those with this tag; may be repeated", collect)
    .option("--search <words>", "only those with these words")
    .option("--trashed", "those in the trash");
  withOutput(withLimit(list), "runs list --dataset ID --status QUEUED RUNNING").action(
    remote((client, flags: RunListFlags) => {
      const { project: projectId, dataset: datasetId, model: models, status: statuses, tag: tags } = flags;
      const variables = { projectId, datasetId, models, statuses, tags, search: flags.search, trashed: flags.trashed };
      return printList(client, { name: "runs", query: Runs, variables }, flags, {
        Id: (run) => run.id,
        Name: (run) => run.name,
        Status: (run) => run.status,
        Epoch: (run) => run.epoch,
        "Test log-likelihood": (run) => run.testLogLikelihood,
        Started: (run) => shortTime(run.createdAt),
      });
    }),
  );
}

async function follow(client: Client, id: string, flags: WaitFlags): Promise<void> {
  if (flags.wait) await withProgress("Training", (wait) => client.waitForRun(id, wait)).catch(tolerateEnding);
  await printRun(client, id, flags);
}
