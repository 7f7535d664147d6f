import type { Random } from "@aftershock/base";
import { drawGamma, mean, standardDeviation } from "@aftershock/numerics";
import { type CountLayout, FAN_STEPS } from "../forecasting/path-counts";
import { blendRates } from "./blend";
import type { Outlook } from "./outlook";
import { windowsAfter } from "./past-windows";
import type { StreamClock } from "./stream-clock";

/** How a path's events are spread over the cells into which the fan's steps and the periods cut the horizon. */
export interface TimeShares {
  edges: Float64Array;
  /** The middle of each cell, as a time after the origin. */
  offsets: Float64Array;
  /** Running sums of the cells' weights on a path with this count, from 0. */
  draw(count: number, random: Random): Float64Array;
  /** Whether events come so evenly that a path's count is to be dealt out in proportion, and not at random. */
  isEven: boolean;
  /** A time for an event in a cell. */
  drawTime(cell: number, random: Random): number;
}

/** The start of the horizon, as a share of it, whose count is forecast apart: excitation fades, and the level drifts. */
const EARLY = 1 / 7;
const PAST_WINDOWS = 40;

export function timeShares(outlook: Outlook | undefined, layout: CountLayout): TimeShares {
  const { from, horizon, boundaries = [] } = layout;
  const steps = Array.from({ length: FAN_STEPS + 1 }, (_, step) => from + horizon * (step / FAN_STEPS));
  const edges = Float64Array.from(new Set([...steps, ...boundaries.slice(1, -1)])).sort();
  const offsets = edges.slice(1).map((edge, cell) => (edge - from + (edges[cell] - from)) / 2);
  const clock = outlook?.clock;
  const exposures = clock ? cellExposures(clock, edges) : edges;
  const lengths = offsets.map((_, cell) => Math.max(0, exposures[cell + 1] - exposures[cell]));
  const whole = lengths.reduce((total, length) => total + length, 0);
  const places = lengths.map((length, cell) => (exposures[cell] + length / 2 - exposures[0]) / whole);
  const expected = outlook ? mean(outlook.totals) : 0;
  const lift = outlook && whole > 0 ? earlyLift(outlook, layout, expected / whole) : 0;
  const weights = lengths.map((length, cell) =>
    whole > 0 ? (length / whole) * (1 + lift * Math.exp(-places[cell] / EARLY)) : 1,
  );
  const parts = Math.min(48, Math.max(7, boundaries.length - 1));
  const { concentration, isEven } = outlook
    ? unevenness(outlook, horizon, parts)
    : { concentration: Infinity, isEven: false };
  // A path that ends far from the mean got there by drift, and so began nearer to it.
  const drift =
    outlook && lift === 0 ? 0.6 * Math.max(0, 1 - expected / standardDeviation(outlook.totals) ** 2) || 0 : 0;

  const draw = (count: number, random: Random): Float64Array => {
    const tilt = drift * Math.max(-1, Math.min(1, Math.log((count + 1) / (expected + 1))));
    const running = new Float64Array(weights.length + 1);
    for (let cell = 0; cell < weights.length; cell++) {
      const weight = weights[cell] * Math.exp(tilt * (2 * (places[cell] || 0) - 1));
      const drawn = weight > 0 && concentration < Infinity ? drawGamma(concentration * weight, random) : weight;
      running[cell + 1] = running[cell] + drawn + 1e-12 * weight;
    }
    return running;
  };
  const drawTime = (cell: number, random: Random): number => {
    const exposure = exposures[cell] + lengths[cell] * random.uniform();
    return Math.min(edges[cell + 1], Math.max(edges[cell], clock ? clock.timeAt(exposure) : exposure));
  };
  return { edges, offsets, draw, isEven, drawTime };
}

/** The exposure at each edge. An event on an inner edge belongs to the later cell. */
export function cellExposures(clock: StreamClock, edges: Float64Array): Float64Array {
  return edges.map((edge, index) =>
    clock.exposureThrough(index === 0 || index === edges.length - 1 ? edge : edge - 3 * clock.slack),
  );
}

/** How far the rate at the origin lies above that of the horizon's end, as a share of the latter. */
function earlyLift({ stream, clock, past }: Outlook, { from, horizon }: CountLayout, rate: number): number {
  const windows = windowsAfter(past, clock, from - stream.end, EARLY * horizon);
  const ratio = (blendRates(past, windows).means.at(-1) ?? 0) / (windows.exposures.at(-1) ?? 0) / rate;
  // Only a plain excess is followed. The constants are the means of exp(−t / EARLY) over the start and over the whole.
  return ratio > 1.15 && ratio < Infinity ? (Math.min(ratio, 4) - 1.15) / (0.632 - EARLY * Math.min(ratio, 4)) : 0;
}

/** The Dirichlet law by which past windows' counts fell into `parts` equal parts, beyond what the calendar explains. */
function unevenness(
  { stream, clock }: Outlook,
  horizon: number,
  parts: number,
): { concentration: number; isEven: boolean } {
  const length = Math.min(horizon, stream.end - stream.start);
  const sums = { statistic: 0, freedom: 0, excess: 0, weight: 0 };
  for (
    let window = 0;
    window < PAST_WINDOWS && stream.end - (window + 1) * length >= stream.start - 1e-9 * length;
    window++
  ) {
    const edges = Array.from({ length: parts + 1 }, (_, part) => stream.end - (window + 1 - part / parts) * length);
    const counts = edges.map(clock.countThrough);
    const exposures = edges.map(clock.exposureThrough);
    const count = counts[parts] - counts[0];
    let statistic = 0;
    let freedom = -1;
    for (let part = 0; part < parts && count > 1; part++) {
      const share = (exposures[part + 1] - exposures[part]) / (exposures[parts] - exposures[0]);
      if (!(share > 0.1 / parts)) continue;
      statistic += (counts[part + 1] - counts[part] - count * share) ** 2 / (count * share);
      freedom++;
    }
    if (freedom < 1) continue;
    // No window counts for more than one of 50 events, so that a burst does not set the law.
    const weight = freedom * Math.min(count - 1, 50);
    sums.statistic += statistic;
    sums.freedom += freedom;
    sums.excess += (weight * (statistic / freedom - 1)) / (count - 1);
    sums.weight += weight;
  }
  const correlation = ((sums.excess / sums.weight) * length) / horizon;
  const isEven = sums.freedom >= 12 && sums.statistic < 0.25 * sums.freedom;
  return { concentration: correlation > 1e-9 ? Math.max(0.5, 1 / correlation - 1) : Infinity, isEven };
}
