import { counted, InputError } from "@aftershock/base";
import { sortEvents } from "../columns";
import { countEvents, type EventLog } from "../event-log";
import { joinSpans, parseSpan, setUnobserved } from "../shape/unobserved";
import { UNIT_MILLISECONDS } from "../time/clock";
import { holidayRegion } from "../time/holiday-regions";
import { instantOf, wallTime } from "../time/local-time";
import { toMicrosecond } from "../time/numeric-dates";
import { zoneName } from "../time/zones";
import { type ChangedEvents, type GrowingData, readingZone } from "./dataset";
import { streamsOf, windowsOf } from "./streams";

/** What is left out stays as it is. */
export interface CalendarChange {
  timezone?: string;
  /** Moves every event so that in `timezone` its clock time is what it was in the zone that it was read in. */
  keepLocalTimes?: boolean;
  /** Such as "CA-ON", or "none". */
  holidays?: string;
  /** All the spans, each as "FROM..TO". Events in them are removed. */
  unobserved?: string[];
}

/** A dataset with another zone, holidays or unobserved spans. If nothing changes, `log` is the dataset's own. */
export async function setCalendar(dataset: GrowingData, change: CalendarChange): Promise<ChangedEvents> {
  const { timezone, keepLocalTimes, holidays, unobserved } = change;
  const before = dataset.log;
  const warnings: string[] = [];
  if (keepLocalTimes && timezone === undefined) throw new InputError("--keep-local-times needs --timezone.");
  let log = before;
  let isMoved = false;
  if (timezone !== undefined || holidays !== undefined) {
    if (before.clock.kind !== "date")
      throw new InputError("The dataset's times are plain numbers, which have no zone or holidays.");
    const zone = timezone === undefined ? before.clock.zone : zoneName(timezone);
    const region =
      holidays === undefined ? before.clock.holidays : holidays === "none" ? undefined : await holidayRegion(holidays);
    const readIn = zoneName(readingZone(dataset) ?? "UTC");
    const isOtherZone = timezone !== undefined && zone !== readIn;
    isMoved = isOtherZone && keepLocalTimes === true;
    if (isMoved)
      log = windowsOf(
        withLocalTimes(streamsOf(dataset), readIn, zone ?? "UTC", UNIT_MILLISECONDS[before.clock.unit]),
        dataset,
      );
    else if (isOtherZone && dataset.report?.settings.timezone !== undefined) {
      warnings.push(
        `The file's times had no offset and were read in ${readIn}, as appended ones will be. In ${zone} they show other clock times. ` +
          `If the file's clock times were those of ${zone}, set the zone again with --keep-local-times.`,
      );
    }
    log = {
      ...log,
      clock: { kind: "date", unit: before.clock.unit, ...(zone && { zone }), ...(region && { holidays: region }) },
    };
  }
  if (unobserved !== undefined) {
    const { unobserved: _, ...observed } = log;
    log = setUnobserved(
      observed,
      unobserved.map((span) => parseSpan(span, observed.clock, {})),
    );
  }
  const events = countEvents(log);
  if (events === 0) throw new InputError("No event lies outside --unobserved. Check the spans.");
  const removed = countEvents(before) - events;
  if (removed > 0) warnings.push(`Removed ${counted(removed, "event")} in the unobserved spans.`);
  const isChanged = isMoved || calendarOf(log) !== calendarOf(before);
  return { log: isChanged ? log : before, added: 0, skipped: 0, revised: isMoved ? events : 0, removed, warnings };
}

/** The zone, the holidays and the unobserved spans, as text that is equal where they are. */
export function calendarOf({ clock, unobserved = [] }: EventLog): string {
  const spans = unobserved.map(({ start, end }) => [start, end]);
  return JSON.stringify(clock.kind === "date" ? [clock.zone ?? "UTC", clock.holidays, spans] : spans);
}

/** Each time is rounded as the reader rounds it, so that the result equals the file read in the new zone. */
function withLocalTimes(log: EventLog, from: string, to: string, unit: number): EventLog {
  const move = (time: number): number =>
    toMicrosecond(instantOf(wallTime(toMicrosecond(time * unit), from), to)) / unit;
  const sequences = log.sequences.map((sequence) => {
    const ends = Object.entries(sequence.window ?? {}).map(([end, time]) => [end, move(time)]);
    return sortEvents({
      ...sequence,
      times: sequence.times.map(move),
      ...(sequence.window && { window: Object.fromEntries(ends) }),
    });
  });
  const unobserved =
    log.unobserved && joinSpans(log.unobserved.map(({ start, end }) => ({ start: move(start), end: move(end) })));
  return { ...log, sequences, ...(unobserved && { unobserved }) };
}
