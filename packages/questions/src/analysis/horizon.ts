import { type Clock, type EventSequence, UNIT_MILLISECONDS } from "@aftershock/events";

const FEWEST_EVENTS = 10;
const MOST_EVENTS = 200;
const UNITS = ["year", "day", "hour", "minute", "second", "millisecond"] as const;

/** A round length of time that holds about a tenth of the sequences' events, but neither a handful nor thousands. */
export function suggestHorizon(sequences: EventSequence[], clock: Clock): number {
  const events = sequences.reduce((sum, { times }) => sum + times.length, 0);
  const first = sequences.reduce((least, { times }) => Math.min(least, times[0] ?? least), Infinity);
  const last = sequences.reduce((most, { times }) => Math.max(most, times.at(-1) ?? most), -Infinity);
  const meanGap = last > first ? (last - first) / (events - 1) : 1;
  const length = meanGap * Math.min(Math.max(events / 10, FEWEST_EVENTS), MOST_EVENTS);
  if (clock.kind === "number") return round(length);
  const sizes = UNITS.map((unit) => UNIT_MILLISECONDS[unit] / UNIT_MILLISECONDS[clock.unit]);
  const size = sizes.find((candidate) => candidate <= length) ?? 1;
  return size * round(length / size);
}

/** Down to 1, 2 or 5 times a power of ten. */
function round(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((digit) => digit * power <= value) ?? 1)).toPrecision(1));
}
