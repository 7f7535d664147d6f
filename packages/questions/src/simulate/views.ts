import {
  DISTINCT_SERIES,
  type FigureView,
  formatCount,
  type Layer,
  note,
  type Phrase,
  type Point,
  phrase,
  plural,
  seriesLegend,
  shortText,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import type { SimulationResult } from "./schema";

const MOST_MARKS = 20;

export function simulationViews(result: SimulationResult): View[] {
  const views: View[] = [note(simulationSentence(result))];
  // The first release stored no start, and began at the clock's zero.
  if (result.from === undefined && typeof result.start === "string") {
    views.push(note("This simulation was given no start, so its dates count from 1 January 1970."));
  }
  if (result.preview?.length) views.push(countFigure(result));
  if (result.marks.length > 1 && result.events > 0) views.push(marksTable(result));
  return views;
}

function simulationSentence({ events, sequences, model, process, from, start, end }: SimulationResult): Phrase {
  const name = model ?? process;
  const source = name === undefined ? "" : ` of the ${model === undefined ? "process" : "model"} ${shortText(name)}`;
  const drawn = `${plural(events, "event")} in ${plural(sequences, "sequence")}${source}`;
  if (start === null || end === null) return `${drawn}: none fell within the horizon.`;
  return phrase`${drawn}, from ${time(from ?? start)} to the last at ${time(end)}.`;
}

function countFigure({ events, marks, from, preview = [] }: SimulationResult): FigureView {
  const line: Point[] = [];
  const rows: ((typeof preview)[number] & { count: number })[] = [];
  for (const event of preview) {
    const before = rows.at(-1);
    const count = before?.sequence === event.sequence ? before.count + 1 : 1;
    if (count === 1 && before) line.push({ x: before.time, y: null });
    if (count === 1) line.push({ x: from ?? event.time, y: 0 });
    line.push({ x: event.time, y: count });
    rows.push({ ...event, count });
  }
  // Where colours run out, the commonest marks get them.
  const ranked = marks.length > DISTINCT_SERIES + 1 ? marks.toSorted((a, b) => b.count - a.count) : marks;
  const names = ranked.map(({ name }) => name);
  const colors = new Map(names.map((name, place) => [name, Math.min(place, DISTINCT_SERIES)]));
  const dots = seriesLegend(names).map(
    ({ label }, color): Layer => ({
      type: "points",
      label: marks.length > 1 ? label : undefined,
      color,
      points: rows.filter(({ mark }) => colors.get(mark) === color).map(({ time, count }) => ({ x: time, y: count })),
    }),
  );
  const sample = rows.length < events ? `The first ${formatCount(rows.length)} events. ` : "";
  return {
    kind: "figure",
    id: "counts",
    title: "Simulated events",
    description: `${sample}Each line is a sequence, and steep stretches are bursts.`,
    alt: `Steps that count ${plural(rows.length, "simulated event")} over time.`,
    height: 300,
    x: { scale: "time" },
    y: { label: "Events so far", zero: true, format: { type: "count" } },
    layers: [{ type: "step", color: "reference", faint: true, points: line }, ...dots],
    data: rows,
  };
}

function marksTable({ marks, events }: SimulationResult): TableView {
  return {
    kind: "table",
    id: "marks",
    title: "Events by mark",
    limit: MOST_MARKS,
    keepGreatest: "events",
    columns: [
      { key: "mark", heading: "Mark", type: "text" },
      { key: "events", heading: "Events", type: "count" },
      { key: "share", heading: "Share", type: "percent" },
    ],
    rows: marks.map(({ name, count }) => ({ mark: name, events: count, share: count / events })),
  };
}
