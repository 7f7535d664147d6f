// The commands of 0.1.0 that ask a run. They keep their flags and JSON; the questions with --run do more.
import { InputError } from "@aftershock/base";
import { type Client, graphql } from "@aftershock/client";
import { type Clock, parseDuration } from "@aftershock/events/basics";
import type { EvaluateResult } from "@aftershock/questions/evaluate/schema";
import { evaluateViews } from "@aftershock/questions/evaluate/views";
import { renderText } from "@aftershock/report";
import { type Command, Option } from "commander";
import { collect, parseNumber, wholeNumber } from "../arguments";
import { formatTable, type OutputFlags, printResult, warn, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type SaveFlags, save } from "../remote/files";
import { finishJob, withProgress } from "../remote/waiting";

interface HistoryFlags extends OutputFlags {
  dataset?: string;
  sequenceId?: string[];
  at?: string;
}

/** What a group's commands take as their argument, and the run that it stands for. */
export interface RunSource {
  /** Such as `<id>`. */
  argument: string;
  runIdOf(client: Client, argument: string): Promise<string> | string;
}

type RunAction<Flags> = (client: Client, runId: string, flags: Flags) => Promise<void>;

interface Group {
  add(name: string, description: string, example: string): Command;
  act<Flags>(action: RunAction<Flags>): (argument: string, flags: Flags) => Promise<void>;
}

const FILES = { model: "modelUrl", report: "reportUrl", epochs: "epochsUrl" } as const;

const RunClock = graphql("query RunClock($id: ID!) { run(id: $id) { datasetVersion { clock { unit } } } }");
const Evaluate = graphql(`mutation Evaluate($runId: ID!, $datasetVersionId: ID) {
  startEvaluation(runId: $runId, datasetVersionId: $datasetVersionId) { job { id } error { code message } }
}`);
const JobResult = graphql("query JobResult($id: ID!) { job(id: $id) { result } }");
const Simulate = graphql(`mutation Simulate($runId: ID!, $horizon: Float, $events: Int, $sequences: Int, $seed: Int) {
  startSimulation(runId: $runId, horizon: $horizon, events: $events, sequences: $sequences, seed: $seed) {
    job { id }
    error { code message }
  }
}`);

/** Adds the commands that put a run's model to use. */
export function registerModelUse(parent: Command, { argument, runIdOf }: RunSource): void {
  const placeholder = argument.slice(1, -1).toUpperCase();
  const group: Group = {
    add: (name, description, example) =>
      withOutput(
        parent.command(name).description(description).argument(argument),
        `${parent.name()} ${name} ${placeholder} ${example}`,
      ),
    act: (action) => remote(async (client, given, flags) => action(client, await runIdOf(client, given), flags)),
  };
  for (const add of [addPredict, addForecast, addEvaluate, addSimulate, addDownload]) add(group);
}

function addPredict({ add, act }: Group): void {
  const command = add(
    "predict",
    "for every mark, the chance that it comes next and, if it does, when",
    "--dataset ID --at now",
  ).option("--limit <n>", "the most sequences, where none are named", wholeNumber(1), 100);
  withHistory(command).action(
    act(async (client, id: string, flags: HistoryFlags & { limit: number }) => {
      const { warnings, clock, marks, predictions } = await client.predict(id, {
        ...(await historyOf(client, flags)),
        first: flags.limit,
      });
      for (const warning of warnings) warn(warning);
      const wait = clock.unit ? `wait (${clock.unit}s)` : "wait";
      printResult(flags, { marks, timeUnit: clock.unit, predictions, warnings }, () =>
        formatTable(
          ["Sequence", "Next mark", "Probability", `Expected ${wait}`, `Median ${wait}`],
          predictions.flatMap(({ sequence, marks }) =>
            marks.map((next) => [sequence, next.mark, next.probability, next.expectedWait, next.medianWait]),
          ),
        ),
      );
    }),
  );
}

function addForecast({ add, act }: Group): void {
  const command = add("forecast", "give the counts to expect over a horizon", "--horizon 7")
    .requiredOption("--horizon <length>", 'how far to look: in the data\'s unit, or for dates such as "36h"')
    .addHelpText("after", '\nFor periods and a record, use "aftershock forecast" with --run or --named-model.')
    .option("--samples <n>", "paths for each sequence", wholeNumber(1))
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber());
  withHistory(command).action(
    act(async (client, id: string, flags: HistoryFlags & { horizon: string; samples?: number; seed?: number }) => {
      const horizon = parseDuration(flags.horizon, await clockOf(client, id), "--horizon");
      const request = { ...(await historyOf(client, flags)), horizon, samples: flags.samples, seed: flags.seed };
      const { clock, ...result } = await withProgress("Forecasting", (wait) => client.forecast(id, request, wait));
      for (const warning of result.warnings) warn(warning);
      const levels = result.forecasts[0]?.count.quantiles.map(({ level }) => `${Math.round(100 * level)}%`) ?? [];
      printResult(flags, { ...result, timeUnit: clock.unit }, () =>
        formatTable(
          ["Sequence", "From", "Mean count", ...levels, "Chance of any"],
          result.forecasts.map(({ sequence, from, count, probabilityOfAny }) => [
            ...[sequence, from, count.mean],
            ...count.quantiles.map((quantile) => quantile.count),
            probabilityOfAny,
          ]),
        ),
      );
    }),
  );
}

function addEvaluate({ add, act }: Group): void {
  const command = add("evaluate", "score the model on a dataset's newest version", "--dataset ID").requiredOption(
    "--dataset <id>",
    "the events to score",
  );
  command.action(
    act(async (client, runId: string, flags: HistoryFlags) => {
      const { datasetVersionId } = await historyOf(client, flags);
      const started = await client.mutate(Evaluate, { runId, datasetVersionId });
      const { id } = await finishJob(client, started.job.id);
      const result = (await client.query(JobResult, { id })).job.result as EvaluateResult;
      printResult(flags, { ...result.metrics, jobId: id }, () => renderText(evaluateViews(result)));
    }),
  );
}

function addSimulate({ add, act }: Group): void {
  const command = add("simulate", "draw new sequences from the model, as CSV", "--horizon 365 --out year.csv")
    .option("--horizon <length>", "how long each sequence lasts, in the data's unit", parseNumber)
    .option("--events <n>", "end each sequence at this many events", wholeNumber(1))
    .option("--sequences <n>", "how many sequences (default: 1)", wholeNumber(1))
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber())
    .option("-o, --out <file>", "the file to write (default: standard output)");
  command.action(
    act(
      async (client, runId: string, flags: SaveFlags & Record<"horizon" | "events" | "sequences" | "seed", number>) => {
        const { horizon, events, sequences, seed } = flags;
        const { job } = await client.mutate(Simulate, { runId, horizon, events, sequences, seed });
        await save(client, (await finishJob(client, job.id)).files[0].url, flags);
      },
    ),
  );
}

function addDownload({ add, act }: Group): void {
  add("download", "write the model, its report or its learning curve to a file", "--out model.safetensors")
    .addOption(new Option("--file <kind>", "what to fetch").choices(Object.keys(FILES)).default("model"))
    .requiredOption("-o, --out <file>", "the file to write")
    .action(
      act(async (client, id, flags: SaveFlags & { file: keyof typeof FILES }) => {
        const run = await client.getRun(id);
        const url = run[FILES[flags.file]];
        if (!url) throw new InputError(`The run is ${run.status}, and has a ${flags.file} only once it has succeeded.`);
        await save(client, url, flags);
      }),
    );
}

function withHistory(command: Command): Command {
  return command
    .option("--dataset <id>", "go on from this dataset's newest version (default: the events that the run had)")
    .option("--sequence-id <id>", "only this sequence; may be repeated", collect)
    .option("--at <time>", 'stand at this time, or "now": later events are ignored, and the quiet until then counts');
}

async function historyOf(
  client: Client,
  { dataset, sequenceId: sequences, at }: HistoryFlags,
): Promise<{ datasetVersionId?: string; sequences?: string[]; at?: string }> {
  const datasetVersionId = dataset === undefined ? undefined : (await client.getDataset(dataset)).version.id;
  return { datasetVersionId, sequences, at: at === "now" ? new Date().toISOString() : at };
}

async function clockOf(client: Client, id: string): Promise<Clock> {
  const unit = (await client.query(RunClock, { id })).run.datasetVersion?.clock.unit;
  return unit ? ({ kind: "date", unit } as Clock) : { kind: "number" };
}
