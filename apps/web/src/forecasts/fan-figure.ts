import * as Plot from "@observablehq/plot";
import type { Figure } from "../charts/figure";
import { type LegendItem, REFERENCE_COLOR, seriesColor } from "../charts/palette";
import { formatCount, formatNumber } from "../format/numbers";
import { type EventTime, formatEventTime, timeLabel, toAxis } from "../format/times";

export interface FanData {
  times: readonly EventTime[];
  /** Cumulative counts at `times`, with the quantiles in ascending order of level. */
  fan: { mean: readonly number[]; quantiles: readonly { level: number; counts: readonly number[] }[] };
  /** The event times of a few simulated futures. */
  paths?: readonly { times: readonly EventTime[] }[];
}

const BAND_OPACITY = 0.18;
const MOST_PATH_STEPS = 1000;

/** How the count of events grows over the horizon: a band for each pair of quantiles, the mean and sample paths. */
export function fanFigure({ times, fan: { mean, quantiles }, paths = [] }: FanData): Figure {
  const color = seriesColor(0);
  const bands = quantiles.slice(0, quantiles.length >> 1).map((low, index) => {
    const high = quantiles[quantiles.length - 1 - index];
    return { low: low.counts, high: high.counts, label: `${Math.round(100 * (high.level - low.level))}% interval` };
  });
  const shade = (layers: number) =>
    `color-mix(in srgb, ${color} ${Math.round(100 * (1 - (1 - BAND_OPACITY) ** layers))}%, transparent)`;
  const legend: LegendItem[] = [
    { label: "Mean", color, shape: "line" },
    ...bands.map(({ label }, index) => ({ label, color: shade(index + 1) })),
    ...(paths.length > 0 ? [{ label: "Sample paths", color: REFERENCE_COLOR, shape: "line" as const }] : []),
  ];
  const x = times.map(toAxis);
  const steps = paths.map((path) => {
    const stride = Math.ceil(path.times.length / MOST_PATH_STEPS);
    const events = path.times
      .map((time, index) => [toAxis(time), index + 1])
      .filter((_, index) => index % stride === 0);
    return [[x[0], 0], ...events, [x[x.length - 1], path.times.length]];
  });
  const describe = (time: EventTime, at: number) =>
    [
      `By ${formatEventTime(time)}`,
      `Mean: ${formatNumber(mean[at])}`,
      ...bands.map(({ label, low, high }) => `${label}: ${formatCount(low[at])} to ${formatCount(high[at])}`),
    ].join("\n");
  return {
    title: "Events to come",
    description: "The running count from the start of the forecast, over all simulated futures.",
    legend,
    height: 320,
    rows: times.map((time, at) => ({
      time,
      mean: mean[at],
      ...Object.fromEntries(quantiles.map(({ level, counts }) => [`q${level}`, counts[at]])),
    })),
    plot: () => ({
      x: { label: timeLabel(times[0]) },
      y: { label: "Events so far", zero: true, nice: true },
      marks: [
        ...bands.map(({ low, high }) =>
          Plot.areaY(times, { x, y1: low, y2: high, fill: color, fillOpacity: BAND_OPACITY }),
        ),
        ...steps.map((points) =>
          Plot.line(points, { stroke: REFERENCE_COLOR, strokeWidth: 0.75, strokeOpacity: 0.8, curve: "step-after" }),
        ),
        Plot.line(times, { x, y: mean, stroke: color, strokeWidth: 2.25 }),
        Plot.ruleY([0], { stroke: "var(--line-strong)" }),
        Plot.tip(times, Plot.pointerX({ x, y: mean, title: describe })),
      ],
    }),
  };
}
