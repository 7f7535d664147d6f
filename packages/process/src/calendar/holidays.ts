import { type Clock, UNIT_MILLISECONDS } from "@aftershock/events";
import { dateOf, weekdayOf } from "./days";

export const HOLIDAY_KINDS = ["holiday", "weekend holiday", "minor holiday", "near a holiday", "year's end"] as const;
export type HolidayKind = (typeof HOLIDAY_KINDS)[number];

/** A day that may be unlike others because of a holiday. Days of one name are alike, and those of one kind roughly so. */
export interface HolidayDay {
  kind: HolidayKind;
  name: string;
}

export interface Holidays {
  /** Such as "CA-ON". */
  region: string;
  /** Whether the region was guessed from the time zone, and not given. */
  guessed: boolean;
  on(day: number): HolidayDay | undefined;
}

const DAY = UNIT_MILLISECONDS.day;
const CHRISTMAS_EVE = 358;
const loaded = new Map<string, Promise<Holidays | undefined>>();

/** The holidays that a clock names, or else those of the country that its zone lies in, if there is one. */
export function holidaysOf(clock: Clock): Promise<Holidays | undefined> {
  if (clock.kind !== "date") return Promise.resolve(undefined);
  const { holidays, zone = "" } = clock;
  if (!holidays && !/^(?!Etc)\w+\//.test(zone)) return Promise.resolve(undefined);
  const key = holidays ?? zone;
  const found = loaded.get(key) ?? load(holidays, zone);
  loaded.set(key, found);
  return found;
}

export function describeGuess(region: string): string {
  return (
    `The holidays of ${region} were guessed from the time zone, and kept because the data bear them out. ` +
    "Name the region with --holidays."
  );
}

async function load(given: string | undefined, zone: string): Promise<Holidays | undefined> {
  const { default: Rules } = await import("date-holidays");
  const region = given ?? (await countryOf(zone));
  if (!region) return undefined;
  const [country, state, part] = region.split("-");
  const rules = new Rules(country, state, part, { languages: "en", types: ["public", "bank", "optional"] });
  const listed = new Map<number, { name: string; isPublic: boolean }>();
  const years = new Set<number>();
  const listYear = (year: number): void => {
    // The library reads smaller years as two-digit ones, and its lunar tables end.
    if (years.has(year) || year < 1900 || year > 2099) return;
    years.add(year);
    for (const { date, start, end, name, type } of rules.getHolidays(year)) {
      const first = Date.parse(date.slice(0, 10)) / DAY;
      const length = Math.max(1, Math.round((end.getTime() - start.getTime()) / DAY));
      const isPublic = type === "public" && date.slice(11, 13) === "00";
      for (let day = first; day < first + length; day++) {
        if (!listed.get(day)?.isPublic) listed.set(day, { name: name.replace(/ \(substitute.*/, ""), isPublic });
      }
    }
  };
  const at = (day: number): { name: string; isPublic: boolean } | undefined => {
    listYear(dateOf(day).year);
    return listed.get(day);
  };
  const classify = (day: number): HolidayDay | undefined => {
    const own = at(day);
    const isWeekend = weekdayOf(day) >= 5;
    if (own?.isPublic) return { kind: isWeekend ? "weekend holiday" : "holiday", name: own.name };
    if (isWeekend) return undefined;
    const { yearDay } = dateOf(day);
    if (yearDay >= CHRISTMAS_EVE && at(day - yearDay + CHRISTMAS_EVE + 1)) return { kind: "year's end", name: "" };
    if (own) return { kind: "minor holiday", name: own.name };
    const before = at(day - 1);
    const after = at(day + 1);
    if (before?.isPublic) return { kind: "near a holiday", name: `after ${before.name}` };
    return after?.isPublic ? { kind: "near a holiday", name: `before ${after.name}` } : undefined;
  };
  const classified = new Map<number, HolidayDay | undefined>();
  const on = (day: number): HolidayDay | undefined => {
    if (!classified.has(day)) classified.set(day, classify(day));
    return classified.get(day);
  };
  return { region, guessed: given === undefined, on };
}

async function countryOf(zone: string): Promise<string | undefined> {
  const { default: Rules } = await import("date-holidays");
  const canonical = new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
  type ZonedLocale = Intl.Locale & { timeZones?: string[]; getTimeZones?(): string[] | undefined };
  return Object.keys(new Rules().getCountries("en")).find((country) => {
    const locale: ZonedLocale = new Intl.Locale("und", { region: country });
    return (locale.getTimeZones?.() ?? locale.timeZones)?.includes(canonical);
  });
}
