import type { Clock, TimeSpan } from "@aftershock/events";
import { localDays, type Stream } from "@aftershock/process/calendar";
import { touchesSpans } from "../data-forecast/pooled-stream";

const LEAST_EVENTS = 10;
/** Windows overlap only where fewer than this many would fit otherwise. */
const FEW_ORIGINS = 8;

export interface OriginChoice {
  horizon: number;
  /** At most this many. */
  count: number;
  /** `latest` takes adjoining windows, `spread` covers the later half of the data, and `all` overlaps to reach `count`. */
  layout: "latest" | "spread" | "all";
  /** Windows that touch these are passed over. */
  skipped: TimeSpan[];
}

/**
 * Evenly spaced origins, the oldest first, whose windows have ended and which have a history to learn from. With dates
 * and a horizon of a day or more they are local midnights. For a shorter one, the latest are at the time of day at which the stream ends.
 */
export function chooseOrigins(
  { times, start, end }: Stream,
  clock: Clock,
  { horizon, count, layout, skipped }: OriginChoice,
): number[] {
  const latest = end - horizon;
  const earliest = Math.max(start + Math.max(horizon, (end - start) / 4), times[LEAST_EVENTS - 1] ?? Infinity);
  if (!(latest >= earliest)) return [];
  const room = latest - earliest;
  const even = layout === "latest" ? 0 : Math.min(room, (end - start) / 2) / count;
  const closest =
    layout === "all" ? Math.min(horizon, room / count) : Math.max(horizon / 4, Math.min(horizon, room / FEW_ORIGINS));
  const spacing = Math.max(even, closest);

  let originAt = (index: number): number => latest - index * spacing;
  const days = clock.kind === "date" ? localDays(clock) : undefined;
  if (days && horizon >= 0.99 * days.length) {
    const whole = Math.max(1, Math.floor(spacing / days.length + 1e-9));
    // Origins a whole number of weeks apart would try short horizons on one weekday alone.
    const stride = whole % 7 === 0 && horizon < 6.5 * days.length ? whole - 1 : whole;
    originAt = (index) => days.timeAt(Math.floor(days.positionAt(latest)) - index * stride);
  }
  if (days && horizon < 0.99 * days.length && layout === "latest" && room >= FEW_ORIGINS * days.length) {
    originAt = (index) => days.timeAt(days.positionAt(end) - index - 1);
  }
  const origins: number[] = [];
  for (let index = 0; origins.length < count && index < 100 * count && originAt(index) >= earliest; index++) {
    const origin = originAt(index);
    if (!touchesSpans(skipped, origin, origin + horizon)) origins.push(origin);
  }
  return [...new Set(origins)].reverse();
}
