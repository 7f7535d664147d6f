import { UNIT_MILLISECONDS } from "@aftershock/events";
import type { Feed } from "./feed";

/** How far a watch may go. */
export interface Reach {
  /** Events are known up to and including this time. */
  events: number;
  /** No more events will come before this time, so their absence counts. */
  silence: number;
}

/** A feed whose events had ended this long before its monitor began is a record of the past, and is not dead. */
const STALE_DAYS = 30;
/** Events that lie ahead of the clock move time on only if they are this many. */
const EVENTS_AHEAD = 20;

/**
 * How far a live feed can be judged at `now`, where events take up to `delay` to arrive, and whether that goes by the
 * clock. Otherwise it goes by the events alone. The three times are in milliseconds.
 */
export function liveReach(
  { clock, times, end }: Feed,
  { now, delay, createdAt }: { now: number; delay: number; createdAt: number },
): Reach & { followsClock: boolean } {
  const unit = clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : undefined;
  if (!unit || end * unit < createdAt - STALE_DAYS * UNIT_MILLISECONDS.day) {
    return { events: end, silence: end, followsClock: false };
  }
  const present = Math.max(now / unit, times.at(-EVENTS_AHEAD) ?? -Infinity);
  const events = Math.max(present, Math.min(end, present + UNIT_MILLISECONDS.day / unit));
  return { events, silence: present - delay / unit, followsClock: true };
}
