import { type Clock, LocalCalendar, UNIT_MILLISECONDS } from "@aftershock/events";

/** Counts by the date or the hour are known whole from its start on, so the periods to forecast begin with the next. */
export function endOfStep(origin: number, step: number, clock: Clock): number {
  if (clock.kind !== "date") return origin;
  const unit = UNIT_MILLISECONDS[clock.unit];
  const period = (["hour", "day"] as const).find((name) => Math.abs(step * unit - UNIT_MILLISECONDS[name]) < 1);
  const calendar = new LocalCalendar(clock);
  if (!period || calendar.wallAt(origin) % UNIT_MILLISECONDS[period] !== 0) return origin;
  return calendar.nextBoundary(origin, period) - UNIT_MILLISECONDS.second / unit;
}
