import { type Clock, dayLength, type EventLog, formatTime } from "@aftershock/events";
import { findMainShock } from "./main-shock";
import type { MagnitudeForecast, MagnitudeTable, MagnitudeWindow, WindowName } from "./results";

const WINDOW_DAYS: [WindowName, number][] = [
  ["day", 1],
  ["week", 7],
  ["month", 30],
  ["year", 365],
];
/** "Larger" is this much larger, which is less than any catalogue's step. */
const LARGER = 1e-3;

export interface TableSource {
  from: number;
  thresholds: number[];
  samples: number | null;
  /** The forecasts for these thresholds over one window, or why there are none. */
  over(horizon: number, thresholds: number[]): Promise<{ magnitudes: MagnitudeForecast[]; note?: string } | string>;
}

/** Undefined unless the times are dates. */
export async function tabulateMagnitudes(data: EventLog, source: TableSource): Promise<MagnitudeTable | undefined> {
  const { from, thresholds, samples } = source;
  const day = dayLength(data.clock);
  if (day === undefined) return undefined;
  const mainShock = findMainShock(data, from);
  const larger = mainShock && mainShock.magnitude + LARGER;
  const windows: MagnitudeWindow[] = [];
  const notes = new Set<string>();
  for (const [name, days] of WINDOW_DAYS) {
    const counted = await source.over(days * day, larger === null ? thresholds : [...thresholds, larger]);
    if (typeof counted === "string") {
      notes.add(`Windows of a ${name} or more are left out. ${counted}`);
      break;
    }
    if (counted.note) notes.add(counted.note);
    windows.push({
      name,
      to: from + days * day,
      magnitudes: counted.magnitudes.filter(({ atLeast }) => thresholds.includes(atLeast)),
      probabilityOfLarger: counted.magnitudes.find(({ atLeast }) => atLeast === larger)?.probabilityOfAny ?? null,
    });
  }
  return { from, mainShock, windows, samples, notes: [...notes] };
}

/** As JSON shows it: times become ISO 8601 strings. */
export function datedMagnitudeTable(table: MagnitudeTable, clock: Clock): MagnitudeTable<number | string> {
  const { from, mainShock, windows } = table;
  return {
    ...table,
    from: formatTime(from, clock),
    mainShock: mainShock && { ...mainShock, time: formatTime(mainShock.time, clock) },
    windows: windows.map((window) => ({ ...window, to: formatTime(window.to, clock) })),
  };
}
