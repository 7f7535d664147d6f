import {
  type FigureView,
  formatCount,
  formatNumber,
  note,
  type Phrase,
  phrase,
  plural,
  shortText,
  type TableView,
  time,
  type View,
} from "@aftershock/report";
import type { MonitorAlarm, MonitorResult } from "./schema";

const MOST_ROWS = 100;

export function monitorViews(result: MonitorResult): View[] {
  const { from, to, alarms, endings, falseAlarmsPerYear, notes } = result;
  const raised = alarms.length === 0 ? "no alarm" : plural(alarms.length, "alarm");
  const rate = `It is set for ${describeFalseAlarms(falseAlarmsPerYear)}.`;
  const open = alarms.filter((_, index) => endings[index].until === undefined);
  return [
    note(phrase`From ${time(from)} to ${time(to)}, a monitor would have raised ${raised}. ${rate}`),
    ...open.map((alarm) => note(phrase`Still going on at the end: ${describeAlarm(alarm)}`)),
    watchedFigure(result),
    ...(alarms.length > 0 ? [alarmsTable(result)] : []),
    { kind: "list", title: "What was allowed for", items: notes },
  ];
}

/** Such as "0.5 false alarms a year". */
export function describeFalseAlarms(perYear: number): string {
  return `${perYear} false alarm${perYear === 1 ? "" : "s"} a year`;
}

/** An alarm's name, such as "Surge". */
export function alarmTitle({ kind, observed }: Pick<MonitorAlarm, "kind" | "observed">): string {
  return { surge: "Surge", drop: observed === 0 ? "Silence" : "Drop", mix: "Change of mix" }[kind];
}

/** An alarm in a sentence. */
export function describeAlarm(alarm: MonitorAlarm): Phrase {
  return phrase`${alarmTitle(alarm)} since ${time(alarm.since)}: ${countsOf(alarm)}.`;
}

function countsOf({ kind, mark, observed, expected }: MonitorAlarm): string {
  const events = observed === 0 ? "no events" : plural(observed, "event");
  const named = mark === undefined ? "" : `${kind === "mix" ? " of" : ", the excess mostly"} "${shortText(mark)}"`;
  const usual =
    expected < 1
      ? "less than 1 was"
      : `about ${expected < 10 ? formatNumber(expected, 2) : formatCount(Math.round(expected))} were`;
  return `${events}${named}, where ${usual} expected`;
}

export function watchedFigure({
  periods,
  alarms,
  endings,
}: Pick<MonitorResult, "periods" | "alarms" | "endings">): FigureView {
  const start = periods[0]?.from ?? 0;
  const end = periods.at(-1)?.to ?? 0;
  const shown = alarms
    .map((alarm, index) => ({ ...alarm, until: endings[index].until ?? end }))
    .filter(({ until }) => until >= start);
  const spans = shown.map(({ since, until }) => ({ x: since, x2: until }));
  const fired = shown.map((alarm) => alarm.time).filter((at) => at >= start);
  const points = (key: "observed" | "expected") => periods.map((each) => ({ x: each.from, x2: each.to, y: each[key] }));
  return {
    kind: "figure",
    id: "watched",
    title: "What came, and what was expected",
    alt: `The events of ${plural(periods.length, "period")} beside what was expected, with ${plural(shown.length, "alarm")}.`,
    height: 240,
    x: { scale: "time", domain: [start, end] },
    y: { label: "Events in each period", zero: true },
    layers: [
      ...(spans.length > 0 ? [{ type: "spans" as const, label: "Alarm", color: 1, spans }] : []),
      { type: "bars", label: "Came", points: points("observed") },
      { type: "step", label: "Expected", color: "reference", points: points("expected") },
      ...(fired.length > 0
        ? [{ type: "rules" as const, label: "Alarm", color: 1, axis: "x" as const, at: fired }]
        : []),
    ],
    data: periods,
  };
}

export function alarmsTable({ alarms, endings }: Pick<MonitorResult, "alarms" | "endings">): TableView {
  return {
    kind: "table",
    id: "alarms",
    title: "Alarms",
    description: "The counts run from the start of the change to the alarm. For a change of mix they are the mark's.",
    columns: [
      { key: "time", heading: "Raised", type: "time" },
      { key: "kind", type: "text" },
      { key: "title", heading: "Alarm", type: "text", displayOnly: true },
      { key: "mark", ...(alarms.some(({ mark }) => mark !== undefined) && { heading: "Mark" }), type: "text" },
      { key: "since", heading: "Since", type: "time" },
      { key: "observed", heading: "Came", type: "count" },
      { key: "expected", heading: "Expected", type: "number", decimals: 1 },
      { key: "until", heading: "Until", type: "time" },
      { key: "outcome", heading: "Then", type: "text" },
    ],
    rows: alarms.map((alarm, index) => {
      const { until, settled } = endings[index];
      const outcome = until === undefined ? "going on" : settled ? "the new normal" : "back to normal";
      return { ...alarm, title: alarmTitle(alarm), until, outcome };
    }),
    limit: MOST_ROWS,
    empty: "There have been no alarms.",
  };
}
