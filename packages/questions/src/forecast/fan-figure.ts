import { type FigureView, formatNumber, type Layer, phrase, time } from "@aftershock/report";
import { intervalsOf, levelsOf } from "../count-columns";
import type { SequenceForecast } from "./schema";

const MOST_PATH_STEPS = 1000;

/** How the count of events, or of one mark's, grows over the horizon: bands, the mean and sample paths. */
export function fanFigure(forecast: SequenceForecast, markName?: string): FigureView {
  const { times, paths, count } = forecast;
  const mark = forecast.marks.find((each) => each.mark === markName && each.fan);
  const { mean, quantiles } = mark?.fan ?? forecast.fan;
  const last = times.length - 1;
  const bands = intervalsOf(count).map(
    ({ low, high, chance }): Layer => ({
      type: "band",
      label: `${chance} range`,
      points: times.map((x, at) => ({ x, low: quantiles[low][at], high: quantiles[high][at] })),
    }),
  );
  const steps = paths.map((path): Layer => {
    const eventTimes = path.times.filter((_, index) => !mark || path.marks[index] === mark.mark);
    const stride = Math.ceil(eventTimes.length / MOST_PATH_STEPS);
    const events = eventTimes.map((x, index) => ({ x, y: index + 1 })).filter((_, index) => index % stride === 0);
    const points = [{ x: times[0], y: 0 }, ...events, { x: times[last], y: eventTimes.length }];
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
      ...(mark && { mark: mark.mark }),
      mean: mean[at],
      ...Object.fromEntries(levelsOf(count).map((level) => [`q${level}`, quantiles[level][at]])),
    })),
  };
}
