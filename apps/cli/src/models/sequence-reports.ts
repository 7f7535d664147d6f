import { type Clock, formatTime } from "@aftershock/events";

/** A time for people: dates to the second, and numbers without floating-point dust. */
export function readableTime(time: number, clock: Clock): string {
  const shown = formatTime(time, clock);
  return typeof shown === "number" ? String(Number(shown.toPrecision(10))) : shown.replace(/\.\d+Z$/, "Z");
}

export function timeUnitOf(clock: Clock): string | null {
  return clock.kind === "date" ? clock.unit : null;
}
