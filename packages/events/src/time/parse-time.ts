import type { Clock } from "../event-log";
import { InputError } from "../input-error";
import { UNIT_MILLISECONDS } from "./clock";

/** The inverse of `formatTime`. `what` names the value in the error, such as "--end". */
export function parseTime(value: number | string, clock: Clock, what = "The time"): number {
  const time =
    typeof value === "number" || clock.kind === "number"
      ? Number(value)
      : Date.parse(value) / UNIT_MILLISECONDS[clock.unit];
  if (Number.isFinite(time)) return time;
  throw new InputError(`${what} is "${value}", which is not a ${clock.kind}.`);
}
