import { type FigureView, formatNumber, type Layer, plural } from "@aftershock/report";
import { countCells, intervalsOf } from "../count-columns";
import type { ForecastResult, Subject } from "./schema";

/** The counts of recent periods, and after them those to come with their bands. */
export function outlookFigure(subject: Subject, history: ForecastResult["history"] = []): FigureView {
  const periods = subject.periods ?? [subject];
  const bands = intervalsOf(subject.count).map(
    ({ low, high, chance }): Layer => ({
      type: "band",
      label: `${chance} range`,
      points: periods.map(({ from, to, count }) => ({
        x: from,
        x2: to,
        low: count.quantiles[low],
        high: count.quantiles[high],
      })),
    }),
  );
  const past = history.map(({ from, to, count }) => ({ x: from, x2: to, y: count }));
  const came = periods.flatMap(({ from, to, observed }) =>
    observed === undefined ? [] : { x: from, x2: to, y: observed },
  );
  const expected = periods.map(({ from, to, count }) => ({ x: from, x2: to, y: count.mean }));
  const layers: Layer[] = [...bands, { type: "levels", label: "Expected", points: expected }];
  if (past.length > 0) layers.unshift({ type: "bars", label: "History", color: "reference", points: past });
  if (came.length > 0) layers.push({ type: "points", label: "Came", color: 1, points: came });
  return {
    kind: "figure",
    id: "outlook",
    title: past.length > 0 ? "Recent and coming events" : "Coming events",
    description: subject.periods && "The first and the last period of the forecast may be partial.",
    alt: `${plural(periods.length, "coming period")} with ${formatNumber(subject.count.mean)} events expected in all.`,
    height: 300,
    x: { scale: "time" },
    y: { label: "Events in a period", zero: true },
    layers,
    data: [
      ...history.map(({ from, to, count }) => ({ from, to, observed: count })),
      ...periods.map(({ from, to, observed, count }) => ({ from, to, observed, ...countCells(count) })),
    ],
  };
}
