import { countBefore, type EventLog, formatTime } from "@aftershock/events";
import { formatPercent, note, phrase, plural, time, type View } from "@aftershock/report";
import type { Timeline } from "./timeline";

const MOST_MARKS = 7;

/** Each mark's share of the recent events, beside its share of all before them. */
export function marksViews(log: EventLog, { edges, origin }: Timeline): View[] {
  const since = edges[origin];
  const counts = log.marks.map((mark) => ({ mark, events: 0, earlier: 0 }));
  for (const { times, marks } of log.sequences) {
    const first = countBefore(times, since);
    for (let index = 0; index < first; index++) counts[marks[index]].earlier++;
    for (let index = first; index < marks.length; index++) counts[marks[index]].events++;
  }
  const recent = counts.reduce((sum, { events }) => sum + events, 0);
  const before = counts.reduce((sum, { earlier }) => sum + earlier, 0);
  const rows = counts
    .toSorted((a, b) => b.events - a.events || b.earlier - a.earlier)
    .slice(0, MOST_MARKS)
    .map(({ mark, events, earlier }) => ({
      mark,
      events,
      share: recent > 0 ? events / recent : null,
      earlierShare: before > 0 ? earlier / before : null,
    }));
  const rest = recent - rows.reduce((sum, { events }) => sum + events, 0);
  const others = rest > 0 ? ` Other marks make up ${formatPercent(rest / recent)}.` : "";
  return [
    note(phrase`${plural(recent, "event")} since ${time(formatTime(since, log.clock))}.${others}`),
    {
      kind: "table",
      id: "marks",
      title: "Mix of marks",
      columns: [
        { key: "mark", heading: "Mark", type: "text" },
        { key: "events", heading: "Events", type: "count" },
        { key: "share", heading: "Share", type: "percent" },
        { key: "earlierShare", heading: "Before", type: "percent" },
      ],
      rows,
    },
  ];
}
