import {
  type Clock,
  countEvents,
  type EventLog,
  formatDuration,
  formatTime,
  timeRange,
  UNIT_MILLISECONDS,
} from "@aftershock/events";
import { type Fact, formatCount, plural, type View } from "@aftershock/report";
import { countBetween, type Timeline } from "./timeline";

/** The two stretches that are counted, in hours. */
const HOURS = { hour: [1, 24], day: [24, 168], week: [168, 672], month: [672, 8736] };

/** How many events there are, when the latest came, and how many came lately. */
export function summaryViews(log: EventLog, timeline: Timeline): View[] {
  const { clock, sequences, marks } = log;
  const groups = [
    sequences.length > 1 && `In ${plural(sequences.length, "sequence")}`,
    marks.length > 1 && `Of ${plural(marks.length, "mark")}`,
  ];
  const facts: Fact[] = [
    { label: "Events", value: { type: "count", value: countEvents(log) }, note: groups.find(Boolean) || "In all" },
    {
      label: "Latest event",
      value: { type: "time", value: formatTime(timeRange(log)?.end ?? 0, clock) },
      note: clock.kind === "date" ? undefined : "On the data's own clock",
    },
    ...lengthsOf(log, timeline).map((length) => latelyFact(log, timeline, length)),
  ];
  return [{ kind: "facts", headline: true, facts }];
}

function lengthsOf({ clock }: EventLog, { by, edges }: Timeline): number[] {
  if (!by || clock.kind === "number") return [1, 12].map((periods) => periods * (edges[1] - edges[0]));
  return HOURS[by].map((hours) => (hours * UNIT_MILLISECONDS.hour) / UNIT_MILLISECONDS[clock.unit]);
}

/** Hours and days are set beside the same ones a week earlier, since their neighbours differ by the calendar. */
function latelyFact(log: EventLog, { standpoint, isPresent, by }: Timeline, length: number): Fact {
  const { clock } = log;
  const week = by && clock.kind === "date" ? UNIT_MILLISECONDS.week / UNIT_MILLISECONDS[clock.unit] : 0;
  const lag = Math.max(length, week);
  // Each stretch holds its end and not its start.
  const after = (time: number) => time + Math.max(Math.abs(standpoint), length) * 4 * Number.EPSILON;
  const countUntil = (end: number) => countBetween(log, after(end - length), after(end));
  const words = inWords(length, clock);
  const isCovered = standpoint - lag - length >= (timeRange(log)?.start ?? Infinity);
  const earlier = `${lag > length ? "A week earlier" : `The ${words} before`}: ${formatCount(countUntil(standpoint - lag))}`;
  return {
    label: `Last ${words}${isPresent || clock.kind === "number" ? "" : " of the data"}`,
    value: { type: "count", value: countUntil(standpoint) },
    note: isCovered ? earlier : undefined,
  };
}

function inWords(length: number, clock: Clock): string {
  const words = formatDuration(length, clock);
  if (clock.kind === "number") return `${words} time units`;
  return words === "1 day" ? "24 hours" : words.replace(/^1 /, "");
}
