import type { EventLog } from "../event-log";
import { rangeOfBin } from "../shape/bins";
import { MAGNITUDE_TOLERANCE } from "./tally";

/** The magnitudes [low, high) of each mark. A mark that is no bin, such as that of missing magnitudes, has an empty range. */
export type MarkRanges = { low: number; high: number }[];

/**
 * Where a log's marks are bins of its magnitudes, their ranges. A bin in which no event fell is no mark, so the bin
 * below it takes its magnitudes over, and the ranges always cover the whole scale.
 */
export function findMarkRanges({ marks, sequences }: EventLog): MarkRanges | undefined {
  const named = marks.map(rangeOfBin);
  let checked = 0;
  for (const { marks: ofEvents, magnitudes = [] } of sequences) {
    for (let event = 0; event < magnitudes.length; event++) {
      const magnitude = magnitudes[event];
      const range = named[ofEvents[event]];
      if (Number.isNaN(magnitude)) continue;
      if (!range || magnitude < range.low - MAGNITUDE_TOLERANCE || magnitude > range.high) return undefined;
      checked++;
    }
  }
  if (checked === 0) return undefined;
  const lows = named.flatMap((range) => range?.low ?? []).sort((a, b) => a - b);
  return named.map((range) => {
    if (!range) return { low: Infinity, high: Infinity };
    return {
      low: range.low === lows[0] ? -Infinity : range.low,
      high: lows.find((low) => low > range.low) ?? Infinity,
    };
  });
}
