import { type Clock, formatTime } from "@aftershock/events";

const MOST_SHOWN = 10;

/** A section for each of the first few sequences, and a line on how to see the others. */
export function describeEach<Item>(items: Item[], describe: (item: Item) => string): string {
  const rest = items.length - MOST_SHOWN;
  const more = rest > 0 ? [`… and ${rest} more sequences. Pick some with --sequence-id, or get all with --json.`] : [];
  return [...items.slice(0, MOST_SHOWN).map(describe), ...more].join("\n\n");
}

/** A time for people: dates to the second, and numbers without floating-point dust. */
export function readableTime(time: number, clock: Clock): string {
  const shown = formatTime(time, clock);
  return typeof shown === "number" ? String(Number(shown.toPrecision(10))) : shown.replace(/\.\d+Z$/, "Z");
}

export function percent(share: number | string): string {
  return `${Number((100 * Number(share)).toPrecision(4))}%`;
}

export function timeUnitOf(clock: Clock): string | null {
  return clock.kind === "date" ? clock.unit : null;
}
