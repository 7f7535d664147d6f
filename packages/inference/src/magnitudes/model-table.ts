import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { DEFAULT_SAMPLES } from "../forecasting/forecast-part";
import type { ForecastRequest, Forecasts } from "../forecasting/results";
import { findSequences, historiesOf } from "../prediction/histories";
import { drawsMagnitudes } from "./plan";
import type { MagnitudeTable } from "./results";
import { tabulateMagnitudes } from "./table";

/**
 * The table of a model's forecast of one sequence. Each window is a forecast of its own with the same seed, so one that
 * is as long as the horizon agrees with it.
 */
export async function tabulateForecasts(
  model: Model,
  data: EventLog,
  request: ForecastRequest,
  forecastCounts: (request: ForecastRequest) => Promise<Forecasts>,
): Promise<MagnitudeTable | undefined> {
  const { magnitudes = [], samples = DEFAULT_SAMPLES } = request;
  const places = findSequences(data, request.sequences);
  if (magnitudes.length === 0 || places.length !== 1) return undefined;
  const [{ from }] = historiesOf(model, data, places, request).histories;
  return tabulateMagnitudes(
    { ...data, sequences: [data.sequences[places[0]]] },
    {
      from,
      thresholds: magnitudes,
      samples: drawsMagnitudes(model) ? samples : null,
      async over(horizon, thresholds) {
        if (!model.process.futures && horizon > (1 + 1e-9) * request.horizon) {
          return "This model draws its events one by one, so the table ends with the horizon. Take a longer one.";
        }
        try {
          const asked = { ...request, horizon, magnitudes: thresholds, paths: 0, by: undefined };
          const [forecast] = (await forecastCounts(asked)).forecasts;
          const capped = "Some futures were stopped at the cap on their events, so the means are lower bounds.";
          return { magnitudes: forecast.magnitudes ?? [], ...(forecast.cappedPaths > 0 && { note: capped }) };
        } catch (error) {
          if (!(error instanceof InputError) || horizon <= request.horizon) throw error;
          return error.message;
        }
      },
    },
  );
}
