import { type Clock, formatTime, parseTime, UNIT_MILLISECONDS } from "@aftershock/events";
import { builder } from "../graphql/builder";

export const ClockType = builder.objectRef<Clock>("Clock").implement({
  description: "What a dataset's times mean.",
  fields: (t) => ({
    isDate: t.boolean({ description: "Whether times are dates, or plain numbers.", resolve: (c) => c.kind === "date" }),
    unit: t.string({
      nullable: true,
      description: "For dates, the unit that waits and rates are in, such as `day`.",
      resolve: (clock) => (clock.kind === "date" ? clock.unit : null),
    }),
    zone: t.string({
      nullable: true,
      description: "For dates, the zone of the data's calendar, such as `Europe/Rome` or `UTC`.",
      resolve: zoneOf,
    }),
    holidays: t.string({
      nullable: true,
      description: "Whose public holidays apply, such as `CA-ON`.",
      resolve: (clock) => (clock.kind === "date" ? clock.holidays : null),
    }),
    unitMilliseconds: t.float({
      nullable: true,
      description: "For dates, the length of that unit.",
      resolve: (clock) => (clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : null),
    }),
  }),
});

/** Null where times are plain numbers. */
export function zoneOf(clock: Clock): string | null {
  return clock.kind === "date" ? (clock.zone ?? "UTC") : null;
}

/** A number on `clock` as an `EventTime`. */
export function timeOut(time: number | null | undefined, clock: Clock): number | string | null {
  return typeof time === "number" ? formatTime(time, clock) : null;
}

/** An optional `EventTime` argument as a number on `clock`. */
export function timeIn(time: number | string | null | undefined, clock: Clock, name: string): number | undefined {
  return time === null || time === undefined ? undefined : parseTime(time, clock, name);
}
