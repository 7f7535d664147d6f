import type { FigureView } from "../figure-view";
import { note, phrase, time, warning } from "../phrase";
import type { View } from "../view";

const DAY = 86_400_000;

/** Midnight in Toronto, on a day of June 2024. */
export function juneDay(day: number): string {
  return new Date(Date.parse("2024-06-01T04:00:00Z") + (day - 1) * DAY).toISOString();
}

/** Figures that between them have every kind of layer and axis, with `name` wherever a user's text can stand. */
export function sampleFigures(name: string): FigureView[] {
  const labels = { kind: "figure", id: "sample", title: name, description: name, alt: name } as const;
  const days = Array.from({ length: 14 }, (_, day) => ({ x: juneDay(day + 1), x2: juneDay(day + 2) }));
  const coming = days.slice(9);
  const names = [name, "second", "third"];
  return [
    {
      ...labels,
      x: { scale: "time" },
      y: { label: name, format: { type: "count" } },
      layers: [
        {
          type: "bars",
          label: name,
          color: "reference",
          points: days.slice(0, 9).map((day, at) => ({ ...day, y: 20 + at })),
        },
        { type: "band", label: "90%", points: coming.map((day) => ({ ...day, low: 15, high: 45 })) },
        { type: "band", label: "50%", points: coming.map((day) => ({ ...day, low: 24, high: 35 })) },
        { type: "levels", label: "Mean", points: coming.map((day) => ({ ...day, y: 30 })) },
        { type: "rules", axis: "x", at: [coming[0].x], dashed: true, color: 1 },
        { type: "spans", label: "Outage", color: 4, spans: [days[2]] },
      ],
    },
    {
      ...labels,
      x: { label: name },
      y: { scale: "log" },
      layers: [
        { type: "bars", faint: true, points: [1, 2, 3].map((x) => ({ x, y: x })) },
        { type: "line", label: name, points: [1, 2, 3, 4, 5].map((x) => ({ x, y: x === 3 ? null : 10 ** x })) },
        { type: "step", color: 2, points: [1, 2, 3].map((x) => ({ x, y: 50 * x })) },
      ],
    },
    {
      ...labels,
      x: { scale: "category" },
      y: { format: { type: "percent" } },
      layers: [
        { type: "bars", faint: true, points: names.map((x) => ({ x, y: 0.3 })) },
        { type: "whiskers", points: names.map((x) => ({ x, low: 0.2, high: 0.5 })) },
        { type: "points", label: "Observed", color: 1, points: names.map((x) => ({ x, y: 0.4 })) },
      ],
    },
    {
      ...labels,
      x: { scale: "category", label: "From" },
      y: { scale: "category", label: "To" },
      layers: [
        {
          type: "heat",
          label: name,
          cells: names.flatMap((x, i) => names.map((y, j) => ({ x, y, value: i + j / 4 }))),
        },
      ],
    },
    {
      ...labels,
      x: { scale: "time" },
      y: { scale: "category" },
      layers: [{ type: "ticks", points: names.map((y, at) => ({ x: 1890.5 + at, y })) }],
    },
  ];
}

/** One view of each kind but figures, with `name` wherever a user's text can stand. */
export function sampleProse(name: string): View[] {
  const views: View[] = [
    note(phrase`${name} from ${time(juneDay(1))}`),
    warning(name),
    { kind: "list", title: name, items: [name] },
    { kind: "facts", title: name, facts: [{ label: name, value: name, note: name }] },
    {
      kind: "table",
      id: name,
      title: name,
      description: name,
      columns: [
        { key: "mark", heading: name, type: "text" },
        { key: name, heading: "Mean", type: "number" },
      ],
      rows: [
        { mark: "plain", [name]: 1 },
        { mark: name, [name]: -0.123456 },
      ],
    },
  ];
  return [{ kind: "section", title: name, views }];
}
