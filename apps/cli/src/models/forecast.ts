import { type Clock, parseDuration } from "@aftershock/events";
import {
  type CountForecast,
  datedForecasts,
  type Forecast,
  type ForecastRequest,
  forecast,
} from "@aftershock/inference";
import { type Cell, formatTable, inert, type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { type HistoryFlags, historyRequest, loadDataFor, openModel } from "./inputs";
import { describeEach, percent, readableTime, timeUnitOf } from "./sequence-reports";

interface ForecastFlags
  extends HistoryFlags,
    OutputFlags,
    Pick<ForecastRequest, "samples" | "seed" | "paths" | "maxEvents"> {
  horizon: string;
}

export async function run(modelPath: string, dataPath: string, flags: ForecastFlags): Promise<void> {
  const model = await openModel(modelPath);
  const { log } = await loadDataFor(model, dataPath, flags);
  const { samples, seed, maxEvents, quantiles: levels } = flags;
  const horizon = parseDuration(flags.horizon, log.clock, "--horizon");
  const paths = flags.json ? flags.paths : 0;
  const request = { ...historyRequest(flags, log.clock), horizon, samples, seed, maxEvents, levels, paths };
  const progress = startProgress("Forecasting");
  const result = await forecast(model, log, request, { onProgress: progress.update }).finally(progress.stop);
  for (const warning of result.warnings) warn(warning);

  const { clock, ...dated } = datedForecasts(result);
  printResult(flags, { model: model.name, timeUnit: timeUnitOf(clock), ...dated }, () =>
    describeEach(result.forecasts, (one) => describeForecast(one, clock, result.samples)),
  );
}

function describeForecast(one: Forecast, clock: Clock, samples: number): string {
  const row = (name: string, { count, probabilityOfAny }: CountForecast): Cell[] => [
    name,
    count.mean,
    ...Object.values(count.quantiles),
    probabilityOfAny,
  ];
  const byMark = one.marks.map((mark) => row(mark.mark, mark));
  const table = formatTable(
    ["Mark", "Mean count", ...Object.keys(one.count.quantiles).map(percent), "Chance of any"],
    byMark.length > 1 ? [...byMark, row("(all)", one)] : byMark,
  );
  const span = `${readableTime(one.from, clock)} to ${readableTime(one.to, clock)}`;
  return `Sequence ${inert(one.sequence)}, from ${span}, over ${samples} paths:\n${table}`;
}
