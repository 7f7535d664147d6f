import { type Client, graphql } from "@aftershock/client";
import { type Clock, parseDuration } from "@aftershock/events";
import type { Evaluation } from "@aftershock/models";
import type { Command } from "commander";
import { collect, parseNumber, wholeNumber } from "../arguments";
import { formatTable, type OutputFlags, printResult, warn, withOutput } from "../output";
import { remote } from "./connect";
import { type SaveFlags, save } from "./files";
import { finishJob, withProgress } from "./waiting";

interface HistoryFlags extends OutputFlags {
  dataset?: string;
  sequenceId?: string[];
  at?: string;
}

const RunClock = graphql("query RunClock($id: ID!) { run(id: $id) { datasetVersion { clock { unit } } } }");
const Evaluate = graphql(`mutation Evaluate($runId: ID!, $datasetVersionId: ID) {
  startEvaluation(runId: $runId, datasetVersionId: $datasetVersionId) { job { id } error { code message } }
}`);
const JobResult = graphql("query JobResult($id: ID!) { job(id: $id) { result run { model marks } } }");
const Simulate = graphql(`mutation Simulate($runId: ID!, $horizon: Float, $events: Int, $sequences: Int, $seed: Int) {
  startSimulation(runId: $runId, horizon: $horizon, events: $events, sequences: $sequences, seed: $seed) {
    job { id }
    error { code message }
  }
}`);

/** The commands that put a run's model to use. */
export function registerModelUse(runs: Command): void {
  for (const add of [addPredict, addForecast, addEvaluate, addSimulate]) add(runs);
}

function addPredict(runs: Command): void {
  const command = runs
    .command("predict")
    .description("for every mark, the chance that it comes next and, if it does, when")
    .argument("<id>")
    .option("--limit <n>", "the most sequences, where none are named", wholeNumber(1), 100);
  withOutput(withHistory(command), "runs predict ID --dataset ID --at now").action(
    remote(async (client, id: string, flags: HistoryFlags & { limit: number }) => {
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

function addForecast(runs: Command): void {
  const command = runs
    .command("forecast")
    .description("give the counts to expect over a horizon")
    .argument("<id>")
    .requiredOption("--horizon <length>", 'how far to look: in the data\'s unit, or for dates such as "36h"')
    .option("--samples <n>", "paths for each sequence", wholeNumber(1))
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber());
  withOutput(withHistory(command), "runs forecast ID --horizon 7").action(
    remote(async (client, id: string, flags: HistoryFlags & { horizon: string; samples?: number; seed?: number }) => {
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

function addEvaluate(runs: Command): void {
  const command = runs
    .command("evaluate")
    .description("score a run's model on a dataset's newest version")
    .argument("<id>")
    .requiredOption("--dataset <id>", "the events to score");
  withOutput(command, "runs evaluate ID --dataset ID").action(
    remote(async (client, runId: string, flags: HistoryFlags) => {
      const { datasetVersionId } = await historyOf(client, flags);
      const started = await client.mutate(Evaluate, { runId, datasetVersionId });
      const { id } = await finishJob(client, started.job.id);
      const { result, run } = (await client.query(JobResult, { id })).job;
      const { metrics } = result as Evaluation;
      const { metricTable } = await import("../models/metric-table");
      printResult(flags, { ...metrics, jobId: id }, () =>
        metricTable([[run?.model ?? "", metrics]], run?.marks?.length ?? 1),
      );
    }),
  );
}

function addSimulate(runs: Command): void {
  const command = runs
    .command("simulate")
    .description("draw new sequences from a run's model, as CSV")
    .argument("<id>")
    .option("--horizon <length>", "how long each sequence lasts, in the data's unit", parseNumber)
    .option("--events <n>", "end each sequence at this many events", wholeNumber(1))
    .option("--sequences <n>", "how many sequences (default: 1)", wholeNumber(1))
    .option("--seed <n>", "the seed of the draws (default: 0)", wholeNumber())
    .option("-o, --out <file>", "the file to write (default: standard output)");
  withOutput(command, "runs simulate ID --horizon 365 --out year.csv").action(
    remote(
      async (client, runId: string, flags: SaveFlags & Record<"horizon" | "events" | "sequences" | "seed", number>) => {
        const { horizon, events, sequences, seed } = flags;
        const { job } = await client.mutate(Simulate, { runId, horizon, events, sequences, seed });
        await save(client, (await finishJob(client, job.id)).files[0].url, flags);
      },
    ),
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
