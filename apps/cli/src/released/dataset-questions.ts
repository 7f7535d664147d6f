// The commands of 0.1.0 that ask a dataset. They keep their flags and JSON; the questions with --dataset do more.
import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { collectSetting, parseNumber, wholeNumber } from "../arguments";
import { formatTable, type OutputFlags, printResult, warn, withOutput } from "../output";
import { remote } from "../remote/connect";
import { printJob } from "../remote/jobs";
import { withProgress } from "../remote/waiting";

interface QuestionFlags extends OutputFlags {
  datasetVersion?: number;
  project?: string;
  seed?: number;
}

interface ChangePointFlags extends QuestionFlags {
  method?: string;
  count?: number;
  falseAlarmRate?: number;
  joint?: boolean;
  set?: Record<string, unknown>;
}

const Analyze = graphql(`mutation Analyze(
  $datasetId: ID!, $version: Int, $projectId: ID, $model: String, $horizon: Float, $seed: Int
) {
  startAnalysis(
    datasetId: $datasetId, version: $version, projectId: $projectId, model: $model, horizon: $horizon, seed: $seed
  ) { job { id } error { code message } }
}`);

/** The jobs that need a dataset and no run. */
export function registerDatasetQuestions(datasets: Command): void {
  const add = (name: string, description: string): Command =>
    datasets
      .command(name)
      .description(description)
      .argument("<id>")
      .option("--dataset-version <n>", "the version's number (default: the newest)", wholeNumber(1))
      .option("--project <id>", "the project for the job (default: the dataset's)")
      .option("--seed <n>", "the seed of its random numbers (default: 0)", wholeNumber());

  const search = add("changepoints", "find when the process changed")
    .option("--method <detector>", '"aftershock detectors" lists them (default: auto)')
    .option("--count <changes>", "the number of changes (default: as many as stand out)", wholeNumber())
    .option("--false-alarm-rate <rate>", "the chance of reporting a change in steady data", parseNumber)
    .option("--joint", "search the sequences together, as trials on one clock")
    .option("--set <name=value>", "an option of the detector; may be repeated", collectSetting);
  withOutput(search, "datasets changepoints ID --method poisson").action(
    remote(async (client, id: string, flags: ChangePointFlags) => {
      const { datasetVersion: version, project: projectId, seed, method, count, falseAlarmRate, set: options } = flags;
      const sequences = flags.joint ? ("JOINT" as const) : undefined;
      const request = { version, projectId, seed, method, count, falseAlarmRate, options, sequences };
      const result = await withProgress("Searching", (wait) => client.changePoints(id, request, wait));
      for (const warning of result.warnings) warn(warning);
      printResult(flags, result, ({ changePoints }) => {
        if (changePoints.length === 0) return "No change.";
        const rows = changePoints.map(({ sequence, time, interval, score }) => [
          ...[sequence, time, interval.start, interval.end, score],
        ]);
        return formatTable(["Sequence", "Time", "Earliest", "Latest", "Score"], rows);
      });
    }),
  );

  const analyze = add("analyze", "start a full analysis: a model, change points, a prediction and a forecast")
    .option("-m, --model <name>", "the model (default: auto)")
    .option("--horizon <length>", "how far to forecast, in the data's unit", parseNumber)
    .option("--wait", "wait for its end; the exit code is 1 unless it succeeds");
  withOutput(analyze, "datasets analyze ID --wait --json").action(
    remote(
      async (
        client,
        datasetId: string,
        flags: QuestionFlags & { model?: string; horizon?: number; wait?: boolean },
      ) => {
        const { datasetVersion: version, project: projectId, seed, model, horizon } = flags;
        const { job } = await client.mutate(Analyze, { datasetId, version, projectId, seed, model, horizon });
        await printJob(client, job.id, flags);
      },
    ),
  );
}
