import { readFileSync } from "node:fs";
import { parseTime, readData } from "@aftershock/events";
import { backtest } from "@aftershock/inference";
import { mean } from "@aftershock/numerics";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";

/** One stream of `streams/backtests.json`, with the losses that other methods had at its origins. */
interface FixedTest {
  zone: string;
  origins: string[];
  horizons: { days: number; observed: number[]; loss: Record<string, number> }[];
}

const BASELINES = ["empirical", "glm", "ets"];

/** The forecaster's pinball loss on real streams, over that of the best of three baselines in each cell. */
export async function run({ dataPath, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const tests: Record<string, FixedTest> = JSON.parse(readFileSync(dataPath("streams", "backtests.json"), "utf8"));
  const cells = [];
  for (const [stream, { zone, origins, horizons }] of Object.entries(tests)) {
    const path = dataPath("streams", `${stream}.csv.gz`);
    // Times without an offset are in UTC, so the zone is only the calendar.
    const { log: events } = await readData({ path }, { timeUnit: "day" });
    const data = { ...events, clock: { kind: "date", unit: "day", zone } as const };
    const at = origins.map((origin) => parseTime(origin, data.clock));
    for (const { days, observed, loss } of horizons) {
      const { forecasts, scores } = await backtest(data, { horizon: days, at });
      if (forecasts.some((forecast, origin) => forecast.observed !== observed[origin])) {
        throw new Error(`The counts of ${stream} are not those that backtests.json lists.`);
      }
      const best = Math.min(...BASELINES.map((name) => loss[name]));
      const { pinballLoss, coverage } = scores[0];
      cells.push({ stream, days, pinballLoss, ratio: pinballLoss / best, chronos: loss.chronos2 / best, coverage });
      log(`${stream}, ${days} days: ${(pinballLoss / best).toFixed(3)}`);
    }
  }
  const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));
  const overall = {
    ratio: geometricMean(cells.map(({ ratio }) => ratio)),
    chronos: geometricMean(cells.map(({ chronos }) => chronos)),
    coverage: mean(cells.map(({ coverage }) => coverage)),
  };
  const figures = ({ ratio, chronos, coverage }: typeof overall): string[] => [
    ratio.toFixed(3),
    chronos.toFixed(3),
    `${(100 * coverage).toFixed(0)}%`,
  ];
  const rows = [
    ...cells.map((cell) => [cell.stream, cell.days, ...figures(cell)]),
    ["**All**", "", ...figures(overall)],
  ];
  const header = ["Stream", "Days ahead", "Loss ÷ best baseline", "Chronos-2", "90% interval holds"];
  return { json: { cells, overall }, markdown: markdownTable(header, rows) };
}
