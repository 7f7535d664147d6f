import {
  checkForecastRequest,
  combineForecastParts,
  countForecastParts,
  datedDataForecasts,
  datedForecasts,
  datedRecord,
  describePastOrigins,
  type ForecastPart,
  forecastData,
  forecastMagnitudeTable,
  forecastPart,
  recordOfModel,
} from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, partNumbers, type QuestionContext, type Steps } from "../steps";
import { addingNextEvents, type CountsInput } from "./next-events-run";
import { assumedEvents, withComparison } from "./scenario";
import { type ForecastResult, forecastQuestion } from "./schema";

type Context = QuestionContext<CountsInput>;

/** A model's paths are shared out in parts. A forecast with no model is quick, and is one part. */
const counting: Steps<CountsInput, number, ForecastPart | ForecastResult, ForecastResult> = {
  check: checkForecastRequest,
  plan: async ({ input, models, events }) => partNumbers(models > 0 ? countForecastParts(await events(), input) : 1),
  runPart: async (part, context): Promise<ForecastPart | ForecastResult> => {
    const { input, seed, models, model, onProgress } = context;
    const data = await assumedEvents(context);
    const request = { ...input, seed };
    if (models > 0) return forecastPart(await model(), data, request, part, { onProgress });
    const forecasts = datedDataForecasts(await forecastData(data, request, { onProgress }));
    return { model: null, timeUnit: timeUnitOf(forecasts.clock), ...forecasts };
  },
  merge: async (outputs, context) => {
    const result =
      context.models > 0 ? await mergeParts(outputs as ForecastPart[], context) : (outputs[0] as ForecastResult);
    return { result: await withComparison(result, context) };
  },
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
    ...(record &&
      fitted.covariates && { notes: [...(forecasts.notes ?? []), describePastOrigins(input.covariatesAhead)] }),
    backtest: record && datedRecord(record, clock),
  };
}
