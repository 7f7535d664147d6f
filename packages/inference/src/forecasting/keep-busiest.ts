import type { CountForecast } from "./results";

/** The `most` forecasts that expect the most events, in their own order. With no limit, all. */
export function keepBusiest<Each extends CountForecast>(forecasts: Each[], most: number | undefined): Each[] {
  const kept = new Set(forecasts.toSorted((a, b) => b.count.mean - a.count.mean).slice(0, most));
  return forecasts.filter((forecast) => kept.has(forecast));
}
