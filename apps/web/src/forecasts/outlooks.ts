import type { DatasetVersion } from "../datasets/dataset-query";

/** How far to look, and by what periods. The horizon is a number or a length such as "7d". */
export interface Outlook {
  horizon: string;
  by?: string;
}

const DAY = 86_400_000;
/** An outlook is the usual one only if the data span this many of it. */
const LEAST_HORIZONS = 8;
/** And only if it holds about this many events. */
const LEAST_EVENTS = 5;

export const CALENDAR_OUTLOOKS = [
  { label: "Day", horizon: "24h", by: "hour", days: 1 },
  { label: "Week", horizon: "7d", by: "day", days: 7 },
  { label: "4 weeks", horizon: "4w", by: "week", days: 28 },
  { label: "Year", horizon: "365d", by: "month", days: 365 },
];

/** The next week where the data allow it. Sparser data look further, and shorter data less far. */
export function usualOutlook({ start, end, eventCount }: DatasetVersion): Outlook {
  if (typeof start !== "string" || typeof end !== "string") {
    return { horizon: String(roughly((Number(end) - Number(start)) / (2 * LEAST_HORIZONS))) };
  }
  const days = (Date.parse(end) - Date.parse(start)) / DAY;
  const possible = CALENDAR_OUTLOOKS.filter((outlook) => outlook.days * LEAST_HORIZONS <= days);
  const filled = possible.slice(1).find((outlook) => (eventCount * outlook.days) / days >= LEAST_EVENTS);
  const outlook = filled ?? possible.at(-1);
  if (outlook) return outlook;
  const minutes = (days * 1440) / (2 * LEAST_HORIZONS);
  return { horizon: minutes >= 1 ? `${roughly(minutes)}min` : `${roughly(60 * minutes)}s` };
}

function roughly(length: number): number {
  return Number(length.toPrecision(1)) || 1;
}
