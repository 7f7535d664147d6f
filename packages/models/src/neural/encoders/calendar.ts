import { type Clock, UNIT_MILLISECONDS } from "@aftershock/events";
import type { DataTraits, ModelSpec } from "@aftershock/process";
import { z } from "zod";

/** The periods, in days, of the waves that tell a network where in a cycle each event fell. */
const PERIODS = {
  none: [],
  daily: [1, 1 / 2, 1 / 3],
  weekly: [1, 1 / 2, 1 / 3, 7, 7 / 2, 7 / 3],
};

type Calendar = keyof typeof PERIODS;

export const calendarOptions = {
  calendar: z
    .enum(["none", "daily", "weekly"])
    .default("none")
    .describe("Whether the network also reads each event's time of day, or its time of day and of week. Needs dates."),
};

export function refuseCalendar(
  { calendar }: { calendar: Calendar },
  _: unknown,
  data?: DataTraits,
): string | undefined {
  if (calendar === "none" || data?.clock.kind !== "number") return undefined;
  return `A ${calendar} calendar needs dates, but these times are plain numbers. Leave calendar at none.`;
}

/**
 * The frequencies of a model's calendar waves, in radians per unit of its clock. With dates, a model that reads
 * attributes or covariates has the weekly ones unless its option names others.
 */
export function calendarFrequencies({ options, clock, attributes, covariates }: ModelSpec<unknown>): number[] {
  const { calendar: stated = "none" } = options as { calendar?: Calendar };
  const calendar = stated === "none" && clock.kind === "date" && (attributes || covariates) ? "weekly" : stated;
  return PERIODS[calendar].map((days) => (2 * Math.PI * daysPerUnit(clock)) / days);
}

function daysPerUnit(clock: Clock): number {
  return clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] / UNIT_MILLISECONDS.day : 1;
}
