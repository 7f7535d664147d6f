// Instants as people in a zone read them. Browsers load this file too.

import { DAY } from "./clock";
import { parseDate } from "./date-text";
import { Zones } from "./zones";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const MONTH = 30.4375 * DAY;
const MONTH_NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** The distances between ticks that divide the next larger unit evenly, in milliseconds. */
const TICK_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 15_000, 30_000],
  ...[1, 2, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14].map((days) => days * DAY),
  ...[1, 3, 6].map((months) => months * MONTH),
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000].map((years) => years * 12 * MONTH),
];

const knownZones = new Map<string, Zones>();

function zoneNamed(name: string): Zones {
  const zones = knownZones.get(name) ?? new Zones(name);
  knownZones.set(name, zones);
  return zones;
}

/** What the zone's clocks read at an instant, as milliseconds since they read 1970-01-01 00:00. */
export function wallTime(instant: number, zone: string): number {
  return zoneNamed(zone).wall(instant);
}

/** The inverse of `wallTime`. Of an hour that the clocks repeat, the earlier is meant. */
export function instantOf(wall: number, zone: string): number {
  return zoneNamed(zone).instant({ wall });
}

/** The instant that a typed date means in a zone, unless it names its own; NaN if it is none. "2024" is 1 January. */
export function parseLocalTime(text: string, zone: string): number {
  const trimmed = text.trim().replaceAll("−", "-");
  const day = /^\d{4}(-\d\d)?$/.test(trimmed) ? `${trimmed}-01-01`.slice(0, 10) : trimmed;
  const date = parseDate(day);
  return date ? zoneNamed(zone).instant(date) : Number.NaN;
}

export interface ZoneAxis {
  ticks: Date[];
  tickFormat(tick: Date): string;
}

/**
 * About `count` ticks between two instants, at round times in a zone, as options for an axis of Observable Plot, which
 * by itself knows only UTC and the machine's zone. A label has a second line where the day or the year changes.
 */
export function zoneAxis(from: number, to: number, count: number, zone: string): ZoneAxis {
  const wanted = (to - from) / Math.max(1, count);
  const step = TICK_STEPS.find((each) => each >= 0.8 * wanted) ?? TICK_STEPS[TICK_STEPS.length - 1];
  const instants = roundWallTimes(wallTime(from, zone), wallTime(to, zone), step)
    .map((wall) => ({ wall, instant: instantOf(wall, zone) }))
    .filter(({ wall, instant }) => step >= DAY || wallTime(instant, zone) === wall)
    .map(({ instant }) => instant)
    .filter((instant) => instant >= from && instant <= to);
  const parts = instants.map((instant) => labelParts(new Date(wallTime(instant, zone)), step));
  const labels = new Map(
    parts.map(([fine, coarse], index) => {
      const isNew = coarse !== undefined && coarse !== parts[index - 1]?.[1];
      return [instants[index], isNew ? `${fine}\n${coarse}` : fine];
    }),
  );
  return { ticks: instants.map((instant) => new Date(instant)), tickFormat: (tick) => labels.get(+tick) ?? "" };
}

function roundWallTimes(from: number, to: number, step: number): number[] {
  const walls: number[] = [];
  if (step < MONTH) {
    // 1970 began on a Thursday, and weeks begin on Mondays.
    const origin = step >= 7 * DAY ? 4 * DAY : 0;
    for (let wall = origin + Math.ceil((from - origin) / step) * step; wall <= to; wall += step) walls.push(wall);
    return walls;
  }
  const months = Math.round(step / MONTH);
  const first = new Date(from);
  const startOf = (month: number): number => new Date(0).setUTCFullYear(0, month);
  let month = Math.floor((12 * first.getUTCFullYear() + first.getUTCMonth()) / months) * months;
  for (; startOf(month) <= to; month += months) walls.push(startOf(month));
  return walls;
}

function labelParts(wall: Date, step: number): [fine: string, coarse?: string] {
  const year = String(wall.getUTCFullYear());
  const month = MONTH_NAMES[wall.getUTCMonth()];
  const day = `${month} ${wall.getUTCDate()}`;
  const clock = wall.toISOString().split("T")[1];
  if (step >= 12 * MONTH) return [year];
  if (step >= MONTH) return [month, year];
  if (step >= DAY) return [day, year];
  return [clock.slice(0, step >= MINUTE ? 5 : step >= 1000 ? 8 : 12), day];
}
