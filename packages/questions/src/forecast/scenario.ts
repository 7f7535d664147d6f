import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { datedDataForecasts, datedForecasts, forecast, forecastData, withScenario } from "@aftershock/inference";
import type { InputOf } from "../question";
import type { QuestionContext } from "../steps";
import type { ForecastResult, forecastQuestion } from "./schema";

type Context = QuestionContext<InputOf<typeof forecastQuestion> & { horizon: number }>;

/** The events, with the values that the input assumes of their covariates. A scenario that cannot be set fails here. */
export async function assumedEvents({ input, models, model, events }: Context): Promise<EventLog> {
  const { assume = [], scenario = [] } = input;
  if (assume.length + scenario.length === 0) return events();
  if (input.covariatesAhead === "unknown") {
    throw new InputError("--assume and --scenario give covariates ahead, so leave out --covariates-ahead unknown.");
  }
  const fitted = models > 0 ? await model() : undefined;
  const assumed = withScenario(await events(), assume, input, fitted);
  withScenario(assumed, scenario, input, fitted);
  return assumed;
}

/** Adds the same forecast under the input's scenario, drawn with the same seed. */
export async function withComparison(result: ForecastResult, context: Context): Promise<ForecastResult> {
  const { input, seed, models, model, onProgress } = context;
  const { assume = [], scenario: settings = [] } = input;
  const notes = [...(result.notes ?? []), ...(assume.length > 0 ? [`It assumes ${assume.join(" and ")}.`] : [])];
  if (settings.length === 0) return assume.length > 0 ? { ...result, notes } : result;
  const fitted = models > 0 ? await model() : undefined;
  const data = withScenario(await assumedEvents(context), settings, input, fitted);
  const request = { ...input, seed, paths: 0 };
  const other = fitted
    ? datedForecasts(await forecast(fitted, data, request, { onProgress }))
    : datedDataForecasts(await forecastData(data, request, { onProgress }));
  const own = result.total ?? result.forecasts[0];
  const { count, periods } =
    other.total ??
    other.forecasts.find(({ sequence }) => sequence === result.forecasts[0].sequence) ??
    other.forecasts[0];
  const scenario = {
    settings,
    count,
    difference: count.mean - own.count.mean,
    ratio: own.count.mean > 0 ? count.mean / own.count.mean : null,
    ...(periods && { periods: periods.map((period) => ({ from: period.from, to: period.to, count: period.count })) }),
  };
  const news = other.warnings.filter((warning) => !result.warnings.includes(warning));
  return {
    ...result,
    scenario,
    notes,
    warnings: [...result.warnings, ...news.map((text) => `In the scenario: ${text}`)],
  };
}
