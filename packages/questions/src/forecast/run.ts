import {
  checkForecastRequest,
  combineForecastParts,
  countForecastParts,
  datedDataForecasts,
  datedForecasts,
  datedRecord,
  type ForecastPart,
  forecastData,
  forecastMagnitudeTable,
  forecastPart,
  recordOfModel,
} from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, partNumbers, type QuestionContext, type Steps } from "../steps";
import { addingNextEvents, type CountsInput } from "./next-events-run";
import { type ForecastResult, forecastQuestion } from "./schema";

type Context = QuestionContext<CountsInput>;

/** A model's paths are shared out in parts. A forecast with no model is quick, and is one part. */
const counting: Steps<CountsInput, number, ForecastPart | ForecastResult, ForecastResult> = {
  check: checkForecastRequest,
  plan: async ({ input, models, events }) => partNumbers(models > 0 ? countForecastParts(await events(), input) : 1),
  runPart: async (part, context): Promise<ForecastPart | ForecastResult> => {
    const { input, seed, models, model, events, onProgress } = context;
    const request = { ...input, seed };
    if (models > 0) return forecastPart(await model(), await events(), request, part, { onProgress });
    const forecasts = datedDataForecasts(await forecastData(await events(), request, { onProgress }));
    return { model: null, timeUnit: timeUnitOf(forecasts.clock), ...forecasts };
  },
  merge: async (outputs, context) => ({
    result: context.models > 0 ? await mergeParts(outputs as ForecastPart[], context) : (outputs[0] as ForecastResult),
  }),
};

export const forecastRun = defineRun(forecastQuestion, addingNextEvents(counting));

async function mergeParts(parts: ForecastPart[], { input, seed, model, events }: Context): Promise<ForecastResult> {
  const fitted = await model();
  const magnitudeTable = await forecastMagnitudeTable(fitted, await events(), { ...input, seed });
  const forecasts = datedForecasts({
    ...combineForecastParts(parts, input),
    ...(magnitudeTable && { magnitudeTable }),
  });
  const { clock } = forecasts;
  const record = await recordOfModel(fitted, await events(), { ...input, seed });
  return {
    model: fitted.name,
    timeUnit: timeUnitOf(clock),
    ...forecasts,
    backtest: record && datedRecord(record, clock),
  };
}
