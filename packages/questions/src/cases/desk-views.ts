import { type Column, type FigureView, type Layer, plural, type TableView } from "@aftershock/report";
import { intervalsOf } from "../count-columns";
import type { Desk } from "./schema";

const MEASURES = { arrivals: "New", closures: "Closed", backlog: "Open at the end" } as const;
const NAMES = Object.keys(MEASURES) as (keyof typeof MEASURES)[];
const MOST_ROWS = 31;

export function backlogFigure(desk: Desk): FigureView {
  const { periods, history } = desk;
  const now = history.slice(-1).map(({ to, backlog }) => ({ x: to, y: backlog }));
  const bands = intervalsOf(desk.backlog).map(
    ({ low, high, chance }): Layer => ({
      type: "band",
      label: `${chance} range`,
      points: [
        ...now.map(({ x, y }) => ({ x, low: y, high: y })),
        ...periods.map(({ to, backlog: { quantiles } }) => ({ x: to, low: quantiles[low], high: quantiles[high] })),
      ],
    }),
  );
  const came = periods.flatMap(({ to, backlog }) =>
    backlog.observed === undefined ? [] : { x: to, y: backlog.observed },
  );
  const layers: Layer[] = [
    ...bands,
    {
      type: "line",
      label: "So far",
      color: "reference",
      points: history.map(({ to, backlog }) => ({ x: to, y: backlog })),
    },
    {
      type: "line",
      label: "Expected",
      points: [...now, ...periods.map(({ to, backlog }) => ({ x: to, y: backlog.mean }))],
    },
    ...(came.length > 0 ? [{ type: "points", label: "In fact", color: 1, points: came } as const] : []),
  ];
  return {
    kind: "figure",
    id: "backlog",
    title: "Open cases",
    description: "How many cases were open, and how many are expected to be, new ones included.",
    alt: `The number of open cases so far, and its forecast with a range over ${plural(periods.length, "period")}.`,
    height: 240,
    x: { scale: "time" },
    y: { label: "Open cases", zero: true },
    layers,
  };
}

export function flowFigure({ periods, history }: Desk): FigureView {
  const layers = (["arrivals", "closures"] as const).flatMap((measure, color): Layer[] => {
    const look = { type: "line", label: MEASURES[measure], color } as const;
    return [
      { ...look, points: history.map((past) => ({ x: past.from, y: past[measure] })) },
      { ...look, dashed: true, points: periods.map((period) => ({ x: period.from, y: period[measure].mean })) },
    ];
  });
  return {
    kind: "figure",
    id: "flow",
    title: "New and closed cases",
    description:
      "What came in each period, and dashed, what is expected. The period that holds the start is in two parts.",
    alt: `The cases that begin and that end in each of ${plural(history.length + periods.length, "period")}.`,
    height: 220,
    x: { scale: "time" },
    y: { label: "Cases", zero: true },
    layers: [...layers, { type: "rules", axis: "x", color: "reference", dashed: true, at: [periods[0].from] }],
  };
}

export function deskTable({ periods, backlog }: Desk): TableView {
  const [widest] = intervalsOf(backlog);
  const hasOutcome = periods[0].backlog.observed !== undefined;
  const columns = NAMES.flatMap((name): Column[] => [
    { key: name, heading: MEASURES[name], type: "number", decimals: 1 },
    ...(widest
      ? [{ key: `${name}_low`, toKey: `${name}_high`, heading: `${widest.chance} range`, type: "count" } as const]
      : []),
    ...(hasOutcome ? [{ key: `${name}_observed`, heading: "In fact", type: "count" } as const] : []),
  ]);
  return {
    kind: "table",
    id: "desk",
    title: "The desk by period",
    limit: MOST_ROWS,
    columns: [{ key: "from", heading: "From", type: "time" }, { key: "to", type: "time" }, ...columns],
    rows: periods.map((period) => {
      const cells = NAMES.flatMap((name) => {
        const { mean, quantiles, observed = null } = period[name];
        const range = widest
          ? [
              [`${name}_low`, quantiles[widest.low]],
              [`${name}_high`, quantiles[widest.high]],
            ]
          : [];
        return [[name, mean], ...range, [`${name}_observed`, observed]];
      });
      return { from: period.from, to: period.to, ...Object.fromEntries(cells) };
    }),
  };
}
