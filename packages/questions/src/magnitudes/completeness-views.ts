import {
  type EventTime,
  type FigureView,
  formatNumber,
  type NoteView,
  plural,
  type View,
  warning,
} from "@aftershock/report";

interface ShownCompleteness {
  magnitude: number;
  bValue: number;
  bValueError: number;
  events: number;
  periods?: readonly { from: EventTime; magnitude: number }[] | null;
  bins: readonly { magnitude: number; events: number }[];
}

/** The frequency–magnitude plot, and a warning if completeness changes over time. */
export function completenessViews(completeness: ShownCompleteness | null | undefined): View[] {
  if (!completeness) return [];
  const { periods } = completeness;
  return [...(periods ? [changeWarning(periods)] : []), frequencyFigure(completeness)];
}

function changeWarning([first, ...later]: NonNullable<ShownCompleteness["periods"]>): NoteView {
  return warning([
    `The magnitude of completeness changes over time: it is ${first.magnitude} at first`,
    ...later.flatMap(({ from, magnitude }) => [
      `, and ${magnitude} from about `,
      { type: "time", precision: "day", value: from } as const,
    ]),
    ". Small events are listed in some periods and missing in others, which a model takes for a change of rate.",
  ]);
}

function frequencyFigure({ magnitude, bValue, bValueError, events, bins }: ShownCompleteness): FigureView {
  let reached = bins.reduce((total, bin) => total + bin.events, 0);
  const rows = bins.map((bin) => {
    reached -= bin.events;
    return { magnitude: bin.magnitude, events: bin.events, events_at_least: reached + bin.events };
  });
  const filled = rows.filter((row) => row.events > 0);
  const end = Math.min(bins[bins.length - 1].magnitude, magnitude + Math.log10(events) / bValue);
  const law = [magnitude, end].map((x) => ({ x, y: events * 10 ** (-bValue * (x - magnitude)) }));
  const summary =
    `The catalogue looks complete from magnitude ${magnitude} on, which ${plural(events, "event")} reach. Their ` +
    `b-value is ${bValue.toFixed(2)} ± ${formatNumber(bValueError, 1)}: one unit of magnitude more is about ` +
    `${formatNumber(10 ** bValue, 2)} times rarer.`;
  return {
    kind: "figure",
    id: "frequency-magnitude",
    title: "Frequency and magnitude",
    description: summary,
    alt: `The number of events by magnitude, on a logarithmic scale. ${summary}`,
    x: { label: "Magnitude" },
    y: { label: "Events", scale: "log", format: { type: "count" } },
    layers: [
      { type: "rules", axis: "x", at: [magnitude], label: "Completeness", color: "reference", dashed: true },
      { type: "line", label: "Gutenberg–Richter law", color: 2, points: law },
      {
        type: "points",
        label: "In each bin",
        color: 1,
        points: filled.map((row) => ({ x: row.magnitude, y: row.events })),
      },
      {
        type: "points",
        label: "This size or larger",
        points: filled.map((row) => ({ x: row.magnitude, y: row.events_at_least })),
      },
    ],
    data: rows,
  };
}
