import { InputError } from "@aftershock/base";
import { timeRange } from "../describe";
import { countEvents, type EventLog } from "../event-log";
import type { ReadOptions } from "../read-options";
import { parseSpan, setUnobserved } from "../shape/unobserved";
import { setWindow } from "../shape/windows";
import { formatTime } from "../time/clock";
import { parseTime } from "../time/parse-time";

/** The log with the observation window and the unobserved spans of the options, and only the events that they allow. */
export function keepObserved(log: EventLog, options: ReadOptions, mayBeQuiet = false): EventLog {
  const [start, end] = (["start", "end"] as const).map((side) => {
    const value = options[side];
    return value === undefined ? undefined : parseTime(value, log.clock, `--${side}`, options);
  });
  const windowed = start === undefined && end === undefined ? log : setWindow(log, { start, end });
  const spans = (options.unobserved ?? []).map((span) => parseSpan(span, log.clock, options));
  const observed = setUnobserved(windowed, spans);
  const range = countEvents(observed) === 0 && !(mayBeQuiet && (start ?? end) !== undefined) && timeRange(log);
  if (!range) return observed;
  const place = countEvents(windowed) === 0 ? "in the window that --start and --end give" : "outside --unobserved";
  throw new InputError(
    `No event lies ${place}. The events run from ${formatTime(range.start, log.clock)} to ${formatTime(range.end, log.clock)}.`,
  );
}
