import { graphql } from "@aftershock/client";
import { type Command, Option } from "commander";
import { collect, wholeNumber } from "../arguments";
import { formatCell, formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";

const PARTS = { test: "TEST", validation: "VALIDATION" } as const;

interface PartFlags extends OutputFlags {
  part: keyof typeof PARTS;
}

interface LeaderboardFlags extends PartFlags {
  dataset: string;
  datasetVersion?: number;
  metric?: string;
  model?: string[];
  limit: number;
  to?: "csv" | "latex" | "markdown";
}

const Compare = graphql(`query Compare($firstId: ID!, $secondId: ID!, $part: Part!) {
  compareRuns(firstId: $firstId, secondId: $secondId, part: $part) {
    better difference interval { lower upper } hasInterval pValue events
  }
}`);

export function registerRankings(runs: Command): void {
  const part = (): Option =>
    new Option("--part <part>", "the events to judge by").choices(Object.keys(PARTS)).default("test");

  const leaderboard = runs
    .command("leaderboard")
    .description("rank a dataset's runs, with the mean and spread over seeds")
    .requiredOption("--dataset <id>", "the dataset")
    .option("--dataset-version <n>", "only runs on this version", wholeNumber(1))
    .option("--metric <name>", "what to rank by (default: logLikelihood)")
    .option("-m, --model <name>", "only this model; may be repeated", collect)
    .addOption(part())
    .option("--limit <n>", "the most entries to list", wholeNumber(1, 200), 50)
    .addOption(
      new Option("--to <format>", "print all entries with every metric, in this format")
        .choices(["csv", "latex", "markdown"])
        .conflicts("json"),
    );
  withOutput(leaderboard, "runs leaderboard --dataset ID --metric rmse").action(
    remote(async (client, flags: LeaderboardFlags) => {
      const { datasetVersion: version, model: models, limit: first } = flags;
      const request = { version, models, first, metric: flags.metric, part: PARTS[flags.part] };
      const board = await client.leaderboard(flags.dataset, request);
      if (flags.to) return void process.stdout.write(await (await client.download(board[`${flags.to}Url`])).text());
      const { metric, cohort, entries } = board;
      printResult(flags, { metric, cohort, entries: entries.nodes, hasMore: entries.pageInfo.hasNextPage }, () => {
        if (!cohort) return "No run on this dataset has succeeded yet.";
        const table = formatTable(
          ["Rank", "Model", metric.title, "Deviation", "Seeds", "Run"],
          entries.nodes.map((one) => [one.rank, one.model, one.mean, one.deviation, one.seedCount, one.runs[0].id]),
        );
        return `On ${formatCell(cohort.events)} ${flags.part} events of version ${cohort.version}:\n${table}`;
      });
    }),
  );

  const compare = runs
    .command("compare")
    .description("test whether one run really beats another on the same events")
    .argument("<first>")
    .argument("<second>")
    .addOption(part());
  withOutput(compare, "runs compare ID ID").action(
    remote(async (client, firstId: string, secondId: string, flags: PartFlags) => {
      const { compareRuns } = await client.query(Compare, { firstId, secondId, part: PARTS[flags.part] });
      printResult(flags, compareRuns, ({ better, difference, interval, hasInterval }) => {
        const [mean, lower, upper] = [difference, interval.lower, interval.upper].map(formatCell);
        const verdict = better === "neither" ? "Neither run is clearly better" : `The ${better} run is better`;
        const range = hasInterval ? `95% interval ${lower} to ${upper}` : "too few events for an interval";
        return `${verdict}. First minus second: ${mean} nats per event (${range}).`;
      });
    }),
  );
}
