import { randomUUID } from "node:crypto";
import { type Client, graphql } from "@aftershock/client";
import { type Command, Option } from "commander";
import { collect, collectSetting, wholeNumber } from "../arguments";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, STATUSES, type Status, shortTime, withLimit } from "../remote/listing";
import { withProgress } from "../remote/waiting";
import { collectDimension, type Dimension, parseSeeds } from "./flag-values";

interface StartFlags extends OutputFlags {
  dataset: string;
  model: string;
  vary?: Dimension[];
  seeds?: number[];
  draws?: number;
  searchSeed?: number;
  concurrency?: number;
  stopWeakAfter?: number;
  objective?: string;
  set?: Record<string, unknown>;
  split?: string;
  ends?: boolean;
  closingMark?: string[];
  datasetVersion?: number;
  project?: string;
  name?: string;
  gpu?: boolean;
  wait?: boolean;
  idempotencyKey?: string;
}

const StartSweep = graphql(`mutation StartSweep(
  $datasetId: ID!, $version: Int, $projectId: ID, $name: String, $model: String!, $objective: String, $options: JSON,
  $dimensions: [SweepDimensionInput!], $draws: Int, $searchSeed: Int, $seeds: [Int!], $concurrency: Int,
  $stopWeakAfter: Int, $split: String, $ends: Boolean, $closingMarks: [String!], $device: Device, $idempotencyKey: String
) {
  startSweep(
    datasetId: $datasetId, version: $version, projectId: $projectId, name: $name, model: $model, objective: $objective,
    options: $options, dimensions: $dimensions, draws: $draws, searchSeed: $searchSeed, seeds: $seeds,
    concurrency: $concurrency, stopWeakAfter: $stopWeakAfter, split: $split, device: $device,
    ends: $ends, closingMarks: $closingMarks, idempotencyKey: $idempotencyKey
  ) { sweep { id } error { code message } }
}`);
const ReadSweep = graphql(`query Sweep($id: ID!) {
  sweep(id: $id) {
    id name model status strategy seeds concurrency stopWeakAfter trialCount finishedCount createdAt finishedAt
    dimensions { name values min max log }
    best { id options seed validationLogLikelihood testLogLikelihood }
    trials { id status stoppedEarly error options seed epoch validationLogLikelihood testLogLikelihood }
  }
}`);
const SweepUpdated = graphql(`subscription SweepUpdated($id: ID!) {
  sweepUpdated(id: $id) { status trialCount finishedCount trials { status waitingFor } }
}`);
const CancelSweep = graphql(`mutation CancelSweep($id: ID!) { cancelSweep(id: $id) { error { code message } } }`);
const Sweeps =
  graphql(`query Sweeps($projectId: ID, $datasetId: ID, $statuses: [Status!], $first: Int, $after: String) {
  sweeps(projectId: $projectId, datasetId: $datasetId, statuses: $statuses, first: $first, after: $after) {
    nodes { id name model status trialCount finishedCount createdAt best { id validationLogLikelihood } }
    pageInfo { hasNextPage endCursor }
  }
}`);

export function registerSweeps(program: Command): void {
  const sweeps = program.command("sweeps").description("search over a model's options and seeds");
  addStart(sweeps);
  const add = (name: string, description: string): Command =>
    withOutput(sweeps.command(name).description(description).argument("<id>"), `sweeps ${name} ID`);
  add("show", "show a sweep's trials, the best first").action(remote(printSweep));
  add("wait", "wait for a sweep's end; the exit code is 1 unless it succeeds").action(remote(follow));
  add("cancel", "stop a sweep and its unfinished trials").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(CancelSweep, { id });
      await printSweep(client, id, flags);
    }),
  );

  const list = sweeps
    .command("list")
    .description("list sweeps, the newest first")
    .option("--project <id>", "only this project's")
    .option("--dataset <id>", "only those on this dataset")
    .addOption(new Option("--status <status...>", "only those in one of these states").choices(STATUSES));
  withOutput(withLimit(list), "sweeps list --project ID").action(
    remote((client, flags: ListFlags & { project?: string; dataset?: string; status?: Status[] }) => {
      const variables = { projectId: flags.project, datasetId: flags.dataset, statuses: flags.status };
      return printList(client, { name: "sweeps", query: Sweeps, variables }, flags, {
        Id: (sweep) => sweep.id,
        Name: (sweep) => sweep.name,
        Status: (sweep) => sweep.status,
        Trials: (sweep) => `${sweep.finishedCount} of ${sweep.trialCount}`,
        "Best validation": (sweep) => sweep.best?.validationLogLikelihood,
        Started: (sweep) => shortTime(sweep.createdAt),
      });
    }),
  );
}

function addStart(sweeps: Command): void {
  const start = sweeps
    .command("start")
    .description("train a model with every combination of some options, or with random ones")
    .requiredOption("--dataset <id>", "the dataset")
    .requiredOption("-m, --model <name>", 'the model; "aftershock models" lists them')
    .option(
      "--vary <name=values>",
      "an option to vary, over a,b,c or min..max or min..max:log; may be repeated",
      collectDimension,
    )
    .option("--seeds <list>", "train each combination once with each (default: 0)", parseSeeds)
    .option(
      "--draws <n>",
      "draw this many combinations at random (default: a grid, or 20 if there is a range)",
      wholeNumber(1),
    )
    .option("--search-seed <n>", "the seed of those draws (default: 0)", wholeNumber())
    .option("--concurrency <n>", "the most trials at once (default: 4)", wholeNumber(1))
    .option("--stop-weak-after <epoch>", "from this epoch on, stop trials that score below the median", wholeNumber(1))
    .option("--objective <name>", "as for runs start")
    .option("--ends", "as for runs start")
    .option("--closing-mark <mark>", "as for runs start", collect)
    .option("--set <name=value>", "an option that all trials share; may be repeated", collectSetting)
    .option("--split <shares>", "as for runs start")
    .option("--dataset-version <n>", "the version's number (default: the newest)", wholeNumber(1))
    .option("--project <id>", "the project for the sweep (default: the dataset's)")
    .option("--name <text>", "what to call it")
    .option("--gpu", "wait for workers with a GPU")
    .option("--wait", "wait for its end; the exit code is 1 unless it succeeds")
    .option("--idempotency-key <key>", "start the sweep only once, however often this command is repeated");
  withOutput(
    start,
    "sweeps start --dataset ID --model hhp --vary batchSize=16,64 --seeds 0,1,2 --wait",
    "sweeps start --dataset ID --model thp --vary learningRate=0.0003..0.03:log --draws 12 --stop-weak-after 5",
  ).action(
    remote(async (client, flags: StartFlags) => {
      const { name, model, objective, draws, searchSeed, seeds, concurrency, stopWeakAfter, split } = flags;
      const { sweep } = await client.mutate(StartSweep, {
        ...{ name, model, objective, draws, searchSeed, seeds, concurrency, stopWeakAfter, split },
        ends: flags.ends,
        closingMarks: flags.closingMark,
        datasetId: flags.dataset,
        version: flags.datasetVersion,
        projectId: flags.project,
        options: flags.set,
        dimensions: flags.vary,
        device: flags.gpu ? "GPU" : undefined,
        idempotencyKey: flags.idempotencyKey ?? randomUUID(),
      });
      if (flags.wait) process.stderr.write(`Started the sweep ${sweep.id}. It goes on if you stop waiting.\n`);
      await (flags.wait ? follow : printSweep)(client, sweep.id, flags);
    }),
  );
}

async function follow(client: Client, id: string, flags: OutputFlags): Promise<void> {
  await withProgress("Sweeping", async ({ onUpdate }) => {
    for await (const { sweepUpdated: sweep } of client.subscribe(SweepUpdated, { id })) {
      const { status, trials, finishedCount, trialCount } = sweep;
      const isStalled = !trials.some((trial) => trial.status === "RUNNING");
      const waitingFor = isStalled
        ? trials.find((trial) => trial.waitingFor?.includes("none is connected"))?.waitingFor
        : null;
      onUpdate?.({ status, progress: finishedCount / trialCount, waitingFor });
      process.exitCode = status === "SUCCEEDED" ? 0 : 1;
    }
  });
  await printSweep(client, id, flags);
}

async function printSweep(client: Client, id: string, flags: OutputFlags): Promise<void> {
  printResult(flags, (await client.query(ReadSweep, { id })).sweep, (sweep) => {
    const names = sweep.dimensions.map(({ name }) => name);
    const facts = [
      ["Sweep", id],
      ["Name", sweep.name],
      ["Status", `${sweep.status}: ${sweep.finishedCount} of ${sweep.trialCount} trials have ended`],
      ...(sweep.best ? [["Best run", sweep.best.id]] : []),
      ...[...new Set(sweep.trials.flatMap(({ error }) => error ?? []))].map((error) => ["A trial failed", error]),
    ];
    const rows = sweep.trials
      .toSorted(
        (a, b) => (b.validationLogLikelihood ?? -Number.MAX_VALUE) - (a.validationLogLikelihood ?? -Number.MAX_VALUE),
      )
      .map((trial) => [
        trial.id,
        ...names.map((name) => String((trial.options as Record<string, unknown>)[name])),
        trial.seed,
        trial.stoppedEarly ? "stopped as weak" : trial.status,
        trial.epoch,
        trial.validationLogLikelihood,
      ]);
    const header = ["Run", ...names, "Seed", "Status", "Epochs", "Validation log-likelihood"];
    return `${formatTable([], facts)}\n\n${formatTable(header, rows)}`;
  });
}
