import { type EventTime, type FigureView, formatNumber, type Layer, phrase, time } from "@aftershock/report";

export interface FanData {
  times: readonly EventTime[];
  /** Cumulative counts at `times`, with the quantiles in ascending order of level. */
  fan: { mean: readonly number[]; quantiles: readonly { level: number; counts: readonly number[] }[] };
  /** The event times of a few simulated futures. */
  paths?: readonly { times: readonly EventTime[] }[];
}

const MOST_PATH_STEPS = 1000;

/** How the count of events grows over the horizon: a band for each pair of quantiles, the mean and sample paths. */
export function fanFigure({ times, fan: { mean, quantiles }, paths = [] }: FanData): FigureView {
  const last = times.length - 1;
  const bands = quantiles.slice(0, quantiles.length >> 1).map((low, index): Layer => {
    const high = quantiles[quantiles.length - 1 - index];
    return {
      type: "band",
      label: `${Math.round(100 * (high.level - low.level))}% interval`,
      points: times.map((x, at) => ({ x, low: low.counts[at], high: high.counts[at] })),
    };
  });
  const steps = paths.map((path): Layer => {
    const stride = Math.ceil(path.times.length / MOST_PATH_STEPS);
    const events = path.times.map((x, index) => ({ x, y: index + 1 })).filter((_, index) => index % stride === 0);
    const points = [{ x: times[0], y: 0 }, ...events, { x: times[last], y: path.times.length }];
    return { type: "step", label: "Sample paths", color: "reference", faint: true, points };
  });
  return {
    kind: "figure",
    id: "fan",
    title: "Events to come",
    description: "The running count from the start of the forecast, over all simulated futures.",
    alt: phrase`The mean count of events rises to ${formatNumber(mean[last])} by ${time(times[last])}.`,
    height: 320,
    x: { scale: "time" },
    y: { label: "Events so far", zero: true, format: { type: "count" } },
    layers: [...bands, ...steps, { type: "line", label: "Mean", points: times.map((x, at) => ({ x, y: mean[at] })) }],
    data: times.map((x, at) => ({
      time: x,
      mean: mean[at],
      ...Object.fromEntries(quantiles.map(({ level, counts }) => [`q${level}`, counts[at]])),
    })),
  };
}
