import { InputError } from "@aftershock/base";

/** A zone's offset from UTC at an instant, both in milliseconds. */
export type Offsets = (instant: number) => number;

const known = new Map<string, Offsets>();

export function zoneOffsets(zone: string): Offsets {
  const offsets = known.get(zone) ?? findOffsets(zone);
  known.set(zone, offsets);
  return offsets;
}

function findOffsets(zone: string): Offsets {
  const fixed = zone === "UTC" ? 0 : parseOffset(zone);
  if (fixed !== undefined) return () => fixed;
  try {
    const format = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
    return (instant) => parseOffset(format.format(instant).replace(/^.*GMT/, "")) ?? 0;
  } catch {
    throw new InputError(`"${zone}" is not a time zone. Use a name such as Europe/Rome, or +02:00.`);
  }
}

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] = /^(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  return sign ? (sign === "-" ? -1000 : 1000) * ((+hours * 60 + +minutes) * 60 + +seconds) : undefined;
}
