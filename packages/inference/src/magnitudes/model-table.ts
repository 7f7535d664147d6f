import { InputError } from "@aftershock/base";
import { type EventLog, timeRange } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { DEFAULT_SAMPLES } from "../forecasting/forecast-part";
import type { ForecastRequest, Forecasts } from "../forecasting/results";
import { findSequences, historiesOf } from "../prediction/histories";
import { drawsMagnitudes } from "./plan";
import type { MagnitudeTable } from "./results";
import { tabulateMagnitudes } from "./table";

/** Beyond the horizon, a window is at most this many times the history, and draws at most about this many events. */
const FARTHEST = 10;
const MOST_DRAWN = 2e7;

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
  const own = { ...data, sequences: [data.sequences[places[0]]] };
  const span = from - (timeRange(own)?.start ?? from);
  const refusalOf = (horizon: number): string | undefined => {
    if (horizon <= (1 + 1e-9) * request.horizon) return undefined;
    if (!model.process.futures) return "This model draws its events one by one, so the table ends with the horizon.";
    if (horizon > FARTHEST * span) return "The history is too short to say anything of them.";
    return (samples * horizon) / model.meanGap > MOST_DRAWN
      ? "They hold too many events. Take fewer samples."
      : undefined;
  };
  return tabulateMagnitudes(own, {
    from,
    thresholds: magnitudes,
    samples: drawsMagnitudes(model) ? samples : null,
    async over(horizon, thresholds) {
      const refusal = refusalOf(horizon);
      if (refusal) return refusal;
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
  });
}
