import { formatNumber, type Layer, note, shortText, type View } from "@aftershock/report";
import { countCells, intervalsOf, quantileColumns } from "../count-columns";
import type { ForecastResult, Subject } from "./schema";

type Outcome = Pick<NonNullable<ForecastResult["scenario"]>, "count" | "periods">;

const OWN = "As forecast";

/** The forecast beside the same one under other covariates. */
export function scenarioViews({ scenario, total, forecasts }: ForecastResult): View[] {
  if (!scenario) return [];
  const own = total ?? forecasts[0];
  const { count, difference, ratio } = scenario;
  const name = scenario.settings.map((setting) => shortText(setting)).join(" and ");
  const share = ratio === null ? "" : ` (${formatNumber(100 * Math.abs(ratio - 1), 2)}%)`;
  const change = `${formatNumber(Math.abs(difference), 3)} ${difference < 0 ? "fewer" : "more"}${share}`;
  return [
    note(
      `With ${name}, expect about ${formatNumber(count.mean, 3)} events in place of ${formatNumber(own.count.mean, 3)}: ${change}.`,
    ),
    {
      kind: "figure",
      id: "scenarios",
      title: "The two scenarios",
      alt: `${formatNumber(own.count.mean)} events as forecast, and ${formatNumber(count.mean)} with ${name}.`,
      height: 260,
      x: { scale: "time" },
      y: { label: "Events in a period", zero: true },
      layers: [...layersOf(own, own, OWN, 0), ...layersOf(scenario, own, "Scenario", 1)],
    },
    {
      kind: "table",
      id: "scenarios",
      title: "Counts by scenario",
      description:
        "The ranges take the covariates' effects as known. Their own intervals say how far the difference may be off.",
      columns: [
        { key: "scenario", heading: "Scenario", type: "text" },
        { key: "mean", heading: "Expected", type: "number" },
        ...quantileColumns(count),
      ],
      rows: [
        { scenario: OWN, ...countCells(own.count) },
        { scenario: name, ...countCells(count) },
      ],
    },
  ];
}

function layersOf({ count, periods }: Outcome, { from, to }: Subject, label: string, color: number): Layer[] {
  const spans = periods ?? [{ from, to, count }];
  const bands = intervalsOf(count)
    .slice(0, 1)
    .map(
      ({ low, high, chance }): Layer => ({
        type: "band",
        label: `${label}: ${chance} range`,
        color,
        points: spans.map((span) => ({
          x: span.from,
          x2: span.to,
          low: span.count.quantiles[low],
          high: span.count.quantiles[high],
        })),
      }),
    );
  const points = spans.map((span) => ({ x: span.from, x2: span.to, y: span.count.mean }));
  return [...bands, { type: "levels", label, color, points }];
}
