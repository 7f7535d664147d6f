import { countBefore } from "../columns";
import { timeRange } from "../describe";
import type { EventLog } from "../event-log";
import type { DataPreview } from "../read/preview";
import { UNIT_MILLISECONDS } from "../time/clock";
import { parseTime } from "../time/parse-time";

const MOST_YEARS_BACK = 10;

/**
 * The year in which a further log with no years begins, where the dataset's first was said to begin in `firstYear`:
 * one in which its first event is known, or else the one that puts it nearest to the dataset's end.
 */
export async function followingYear(
  log: EventLog,
  firstYear: number,
  previewIn: (year: number) => Promise<DataPreview>,
): Promise<number> {
  const { clock } = log;
  const end = timeRange(log)?.end;
  if (clock.kind !== "date" || end === undefined) return firstYear;
  const nextYear = new Date(end * UNIT_MILLISECONDS[clock.unit]).getUTCFullYear() + 1;
  let best = { year: firstYear, distance: Number.POSITIVE_INFINITY };
  for (let year = Math.max(firstYear, nextYear - MOST_YEARS_BACK); year <= nextYear; year++) {
    const [event] = (await previewIn(year)).events;
    if (!event) continue;
    const time = parseTime(event.time, clock);
    if (log.sequences.some(({ times }) => times[countBefore(times, time)] === time)) return year;
    if (Math.abs(time - end) < best.distance) best = { year, distance: Math.abs(time - end) };
  }
  return best.year;
}
