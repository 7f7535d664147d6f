import { countBefore, type EventLog, formatTime } from "@aftershock/events";
import { type FigureView, formatPercent, note, phrase, plural, time, type View } from "@aftershock/report";
import type { Timeline } from "./timeline";

const MOST_MARKS = 7;
/** With more marks than this, the table alone fills a panel. */
const MOST_DRAWN = 4;
const TITLE = "Mix of marks";

interface MarkRow {
  mark: string;
  share: number | null;
  earlierShare: number | null;
}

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
    ...(rows.length <= MOST_DRAWN && recent > 0 ? [sharesFigure(rows)] : []),
    {
      kind: "table",
      id: "marks",
      title: TITLE,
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

function sharesFigure(rows: MarkRow[]): FigureView {
  return {
    kind: "figure",
    id: "shares",
    title: TITLE,
    alt: "Each mark's share of the recent events, and of those before.",
    height: 170,
    x: { scale: "category", domain: rows.map(({ mark }) => mark) },
    y: { zero: true, format: { type: "percent" } },
    layers: [
      { type: "bars", label: "Recent", faint: true, points: rows.map(({ mark, share }) => ({ x: mark, y: share })) },
      {
        type: "levels",
        label: "Before",
        color: 1,
        points: rows.map(({ mark, earlierShare }) => ({ x: mark, y: earlierShare })),
      },
    ],
  };
}
