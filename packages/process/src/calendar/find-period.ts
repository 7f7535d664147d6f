import { countBefore } from "@aftershock/events";
import { fourierTransform } from "@aftershock/numerics";
import type { Stream } from "./daily-counts";

const BINS = 8192;
const MOST_EVENTS = 20_000;
const LEAST_CYCLES = 6;
/** A peak must stand this many times above the power around it. By chance one in thousands of streams has such a peak. */
const LEAST_PEAK = 22;
const NEIGHBOURS = 40;

/**
 * The period of a plain cycle in times that are mere numbers: the highest peak of the periodogram, if it stands far above
 * its neighbours, so that neither bursts nor drift pass for one. `step` is that to which times are rounded, or 0.
 */
export function findPeriod({ times, end }: Stream, step = 0): number | undefined {
  const recent = times.subarray(Math.max(0, times.length - MOST_EVENTS));
  if (recent.length < 50 || !(end > recent[0])) return undefined;
  const span = end - recent[0];
  const least = span / (BINS / 2);
  const width = step > 0 ? step * Math.ceil(least / step) : least;
  const used = Math.floor(span / width);
  // The zeros that follow the counts make the transform look between the frequencies of the span.
  const real = new Float64Array(BINS);
  const edge = (bin: number): number => countBefore(recent, recent[0] + bin * width - step / 2);
  for (let bin = 0; bin < used; bin++) real[bin] = edge(bin + 1) - edge(bin) - edge(used) / used;
  const imaginary = new Float64Array(BINS);
  fourierTransform(real, imaginary);
  const power = real.subarray(0, BINS / 2).map((value, index) => value ** 2 + imaginary[index] ** 2);

  const padding = BINS / used;
  const peaks = [...power.keys()]
    .filter(
      (index) => index >= LEAST_CYCLES * padding && power[index] > power[index - 1] && power[index] >= power[index + 1],
    )
    .filter((index) => power[index] > LEAST_PEAK * 0.5 * recent.length)
    .sort((a, b) => power[b] - power[a])
    .slice(0, 20)
    .filter((index) => {
      const reach = Math.ceil(Math.min(NEIGHBOURS * padding, 0.8 * index));
      const around = power.slice(index - reach, index + reach).sort();
      return power[index] > (LEAST_PEAK * around[around.length >> 1]) / Math.LN2;
    });
  if (peaks.length === 0) return undefined;
  // A sharp cycle has strong harmonics. A seventh of the frequency is left to the week.
  const isFraction = (index: number, part: number): boolean => Math.abs(index * part - peaks[0]) <= part;
  const peak = [4, 3, 2].flatMap((part) => peaks.filter((index) => isFraction(index, part)))[0] ?? peaks[0];
  return refine(recent, peak / (BINS * width), 1 / (BINS * width));
}

/** The best period near a frequency, or a round number that the data cannot tell from it. */
function refine(times: Float64Array, frequency: number, reach: number): number {
  const strength = (rate: number): number => {
    let cosines = 0;
    let sines = 0;
    for (const time of times) {
      const angle = 2 * Math.PI * rate * (time - times[0]);
      cosines += Math.cos(angle);
      sines += Math.sin(angle);
    }
    return (cosines ** 2 + sines ** 2) / times.length;
  };
  let best = frequency;
  for (const distance of [reach / 2, reach / 8]) {
    const [below, at, above] = [best - distance, best, best + distance].map(strength);
    const shift = (above - below) / (2 * (2 * at - above - below));
    best += distance * Math.max(-2, Math.min(2, shift || 0));
  }
  const highest = strength(best);
  const rounded = [1, 2, 3, 4].map((digits) => Number((1 / best).toPrecision(digits)));
  return rounded.find((period) => strength(1 / period) > Math.min(0.98 * highest, highest - 3)) ?? 1 / best;
}
