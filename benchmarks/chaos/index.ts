import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { runChaos } from "./chaos";

/** Flags: --rounds (default 10) and --seed (default 1). */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const report = await runChaos({ seed: Number(flags.seed ?? 1), rounds: Number(flags.rounds ?? 10), log });
  const { kills, accepted, resent, resumed, lost, doubled, altered, seconds } = report;
  const markdown = markdownTable(
    [
      "Minutes",
      "Kills of API, Temporal, Postgres, worker",
      "Runs accepted",
      "Sent again",
      "Resumed",
      "Lost",
      "Doubled",
      "Altered",
    ],
    [[(seconds / 60).toFixed(1), Object.values(kills).join(", "), accepted, resent, resumed, lost, doubled, altered]],
  );
  return { json: report, markdown };
}
