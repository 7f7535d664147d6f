import { InputError } from "@aftershock/base";
import { DAY } from "./clock";
import type { WallTime } from "./wall-time";

const HOUR = 3_600_000;

/** Abbreviations with one meaning, in hours. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3 },
    ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
    ...{ JST: 9, KST: 9, HKT: 8, SGT: 8, AWST: 8, ACST: 9.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, SAST: 2 },
  }),
);

/** Abbreviations that several zones share. They stand for the zone that the user names. */
const SHARED_ABBREVIATIONS = ["CST", "IST", "BST", "AST", "ADT", "GST", "MSK", "BRT", "ET", "CT", "MT", "PT"];

export const ZONE_ABBREVIATIONS: string[] = [...ABBREVIATIONS.keys(), ...SHARED_ABBREVIATIONS];

/** A zone's offset from UTC at an instant, both in milliseconds. */
export type Offsets = (instant: number) => number;

/** As names of zones these have summer time, while after a time they mean the winter offset. */
const SEASONAL_ABBREVIATION = /^[CEW]ET$/i;

/** The offsets of a zone that a user or a clock names. Keep the result: it remembers the days it was asked about. */
export function zoneOffsets(zone: string): Offsets {
  const offsets = SEASONAL_ABBREVIATION.test(zone) ? namedZone(zone) : findZone(zone);
  if (offsets) return offsets;
  const city = `/${zone.trim().replaceAll(" ", "_").toLowerCase()}`;
  const meant = Intl.supportedValuesOf("timeZone").find((name) => name.toLowerCase().endsWith(city));
  throw new InputError(
    `--timezone "${zone}" is not a time zone. Use a name such as ${meant ?? "Europe/Rome"}, or +02:00.`,
  );
}

/** A zone as a clock keeps it: by its IANA name, or as "+05:30" for a fixed offset that has none. */
export function zoneName(zone: string): string {
  const offsets = zoneOffsets(zone);
  if (SEASONAL_ABBREVIATION.test(zone)) return zone.toUpperCase();
  if (!ABBREVIATIONS.has(zone.toUpperCase()) && parseOffset(zone) === undefined) {
    // Intl mends the case, but also puts old names for new ones: Calcutta for Kolkata.
    const { timeZone } = new Intl.DateTimeFormat("en-US", { timeZone: zone }).resolvedOptions();
    return timeZone.toLowerCase() === zone.toLowerCase() ? timeZone : zone;
  }
  const hours = offsets(0) / HOUR;
  if (hours === 0) return "UTC";
  // The Etc zones count hours to the west.
  if (Number.isInteger(hours) && hours >= -12 && hours <= 14) return `Etc/GMT${hours < 0 ? "+" : ""}${-hours}`;
  return `${hours < 0 ? "-" : "+"}${new Date(Math.abs(offsets(0))).toISOString().slice(11, 16)}`;
}

/** Turns wall times into instants, without ever consulting the machine's own zone. */
export class Zones {
  /** Times with no zone of their own, and times with one. */
  local = 0;
  zoned = 0;
  /** Local times that a change of the clocks repeats (read as the earlier) or skips (read by the clock before it). */
  unclear = 0;
  private readonly home: Offsets | undefined;
  private readonly written = new Map<string, Offsets | undefined>();

  constructor(timezone?: string) {
    this.home = timezone === undefined ? undefined : zoneOffsets(timezone);
  }

  /** Milliseconds since 1970 UTC; NaN if the time names a zone that is not known. */
  instant({ wall, zone }: WallTime): number {
    if (zone === undefined) {
      this.local++;
      return this.home ? this.resolve(wall, this.home) : wall;
    }
    this.zoned++;
    if (zone === "Z") return wall;
    if (!this.written.has(zone)) {
      this.written.set(zone, SHARED_ABBREVIATIONS.includes(zone.toUpperCase()) ? this.home : findZone(zone));
    }
    const offsets = this.written.get(zone);
    return offsets ? this.resolve(wall, offsets) : Number.NaN;
  }

  /** What clocks in the home zone show at an instant, as the milliseconds of the UTC date that reads the same. */
  wall(instant: number): number {
    return this.home ? instant + this.home(instant) : instant;
  }

  private resolve(wall: number, offsets: Offsets): number {
    const before = offsets(wall - DAY);
    const after = offsets(wall + DAY);
    if (before === after) return wall - before;
    const fitsBefore = offsets(wall - before) === before;
    const fitsAfter = offsets(wall - after) === after;
    if (fitsBefore === fitsAfter) this.unclear++;
    return wall - (fitsAfter && !fitsBefore ? after : before);
  }
}

function findZone(name: string): Offsets | undefined {
  const hours = ABBREVIATIONS.get(name.toUpperCase());
  const fixed = hours === undefined ? parseOffset(name) : hours * HOUR;
  if (fixed !== undefined) return () => fixed;
  // Intl also knows three-letter names, and takes BST for Bangladesh.
  return name.length > 4 ? namedZone(name) : undefined;
}

function namedZone(name: string): Offsets | undefined {
  try {
    return rememberingDays(new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" }));
  } catch {
    return undefined;
  }
}

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^(?:UTC|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?$/i.exec(text) ?? [];
  if (!sign || +hours > 15) return undefined;
  return (sign === "-" ? -1000 : 1000) * ((+hours * 60 + +minutes) * 60 + +seconds);
}

/** Intl takes microseconds a call, so it is asked once a day, and for each time only on days when the clocks change. */
function rememberingDays(format: Intl.DateTimeFormat): Offsets {
  const exact: Offsets = (instant) => parseOffset(format.format(instant).replace(/^.*GMT/, "")) ?? 0;
  const days = new Map<number, number>();
  const atStartOf = (day: number): number => {
    const offset = days.get(day) ?? exact(day * DAY);
    days.set(day, offset);
    return offset;
  };
  return (instant) => {
    const day = Math.floor(instant / DAY);
    const offset = atStartOf(day);
    return offset === atStartOf(day + 1) ? offset : exact(instant);
  };
}
