import {
  checkForecastRequest,
  combineForecastParts,
  countForecastParts,
  datedForecasts,
  forecastPart,
} from "@aftershock/inference";
import { timeUnitOf } from "../shared-fields";
import { defineRun } from "../steps";
import { forecastQuestion } from "./schema";

export const forecastRun = defineRun(forecastQuestion, {
  check: checkForecastRequest,
  plan: async ({ input, events }) =>
    Array.from({ length: countForecastParts(await events(), input) }, (_, part) => part),
  runPart: async (part, { input, seed, model, events, onProgress }) =>
    forecastPart(await model(), await events(), { ...input, seed }, part, { onProgress }),
  merge: async (parts, { model }) => {
    const forecasts = datedForecasts(combineForecastParts(parts));
    return { result: { model: (await model()).name, timeUnit: timeUnitOf(forecasts.clock), ...forecasts } };
  },
});
