import type { EventLog } from "@aftershock/events";
import type { Stream } from "@aftershock/process/calendar";
import { type OutlookRequest, outlookOf, refusalOf } from "../data-forecast/outlook";
import { histogramOf } from "../forecasting/path-counts";
import type { Forecast } from "../forecasting/results";
import { thin } from "./counts";
import { currentLaw } from "./plan";
import type { MagnitudeTable } from "./results";
import { tabulateMagnitudes } from "./table";

/** The table of the forecaster that needs no model. The third argument is its forecast of all of `stream`. */
export async function dataMagnitudeTable(
  data: EventLog,
  stream: Stream,
  { from, count, magnitudes = [] }: Pick<Forecast, "from" | "count" | "magnitudes">,
  setting: Omit<OutlookRequest, "origin"> & { levels: number[] },
): Promise<MagnitudeTable | undefined> {
  if (magnitudes.length === 0) return undefined;
  const law = currentLaw(data, from);
  // Where marks are bins of magnitudes, the forecast's own shares follow their recent mix.
  const shareFrom = (threshold: number): number => {
    const own = magnitudes.find(({ atLeast }) => atLeast === threshold);
    return own && count.mean > 0 ? own.count.mean / count.mean : law.shareFrom(threshold);
  };
  return tabulateMagnitudes(data, {
    from,
    thresholds: magnitudes.map(({ atLeast }) => atLeast),
    samples: null,
    async over(horizon, thresholds) {
      const request = { ...setting, origin: from, horizon };
      const refusal = refusalOf(stream, request);
      if (refusal) return refusal;
      const counts = histogramOf(outlookOf(stream, request).totals);
      return {
        magnitudes: thresholds.map((atLeast) => ({ atLeast, ...thin(counts, shareFrom(atLeast), setting.levels) })),
      };
    },
  });
}
