import { Random } from "@aftershock/base";
import { drawGamma, drawMultinomial } from "@aftershock/numerics";
import type { PathCounter } from "../forecasting/path-counts";
import type { SamplePath } from "../forecasting/results";
import type { MarkMix } from "./mark-mix";
import type { TimeShares } from "./time-shares";

/** A stream's count on each path, and how those events are spread over time and over the marks. */
export interface PathPlan {
  counts: Int32Array;
  time: TimeShares;
  mix: MarkMix;
  /** Factors on the marks' shares: [cells][marks]. */
  lifts?: Float64Array[];
  /** The times of each path's events after the origin, where they are known already. */
  scheduled?: number[][];
}

export interface PathOutput {
  from: number;
  marks: string[];
  /** Every event is counted in each. */
  counters: PathCounter[];
  /** How many of the paths to return whole. */
  kept: number;
}

/** Deals each path's count out among the cells of time and the marks. Only the paths that are kept get single events. */
export async function drawPaths(
  { counts, time, mix, lifts, scheduled }: PathPlan,
  { from, marks, counters, kept }: PathOutput,
  random: Random,
  pace: () => Promise<void>,
): Promise<SamplePath[]> {
  const paths: SamplePath[] = [];
  const timeSeed = random.integer(2 ** 32);
  for (let path = 0; path < counts.length; path++) {
    if (counts[path] === 0) {
      if (path < kept) paths.push({ times: [], marks: [] });
      continue;
    }
    // Times have a source of their own, so that the counts do not depend on how many paths are kept.
    const timing = path < kept ? new Random(timeSeed, path) : undefined;
    const events: { time: number; mark: number }[] = [];
    const shares = drawShares(mix, random);
    const deal = (offset: number, count: number, running: Float64Array, timeOf: (random: Random) => number): void =>
      drawMultinomial(count, running, random, (mark, ofMark) => {
        for (const counter of counters) counter.add(path, offset, mark, ofMark);
        for (let event = 0; timing && event < ofMark; event++) events.push({ time: timeOf(timing), mark });
      });
    const dealCell = (cell: number, count: number): void =>
      deal(time.offsets[cell], count, lifts ? lifted(shares, lifts[cell]) : shares, (source) =>
        time.drawTime(cell, source),
      );
    if (scheduled) for (const offset of scheduled[path]) deal(offset, 1, shares, () => from + offset);
    else (time.isEven ? dealEvenly : drawMultinomial)(counts[path], time.draw(counts[path], random), random, dealCell);
    if (timing) {
      events.sort((a, b) => a.time - b.time);
      paths.push({ times: events.map((event) => event.time), marks: events.map(({ mark }) => marks[mark]) });
    }
    if (path % 16 === 0) await pace();
  }
  return paths;
}

function drawShares({ shares, concentration }: MarkMix, random: Random): Float64Array {
  const running = new Float64Array(shares.length + 1);
  for (let mark = 0; mark < shares.length; mark++) {
    const share = shares[mark];
    const drawn = share > 0 && concentration < Infinity ? drawGamma(concentration * share, random) : share;
    running[mark + 1] = running[mark] + drawn + 1e-12 * share;
  }
  return running;
}

function lifted(running: Float64Array, lifts: Float64Array): Float64Array {
  const sums = new Float64Array(running.length);
  for (let mark = 0; mark < lifts.length; mark++)
    sums[mark + 1] = sums[mark] + (running[mark + 1] - running[mark]) * lifts[mark];
  return sums;
}

/** As `drawMultinomial`, but each place gets within one of its share (systematic sampling). */
function dealEvenly(
  count: number,
  running: Float64Array,
  random: Random,
  deal: (place: number, count: number) => void,
): void {
  const start = random.uniform();
  const upTo = (place: number): number => Math.floor(count * (running[place] / running[running.length - 1]) + start);
  for (let place = 0; place + 1 < running.length; place++) deal(place, upTo(place + 1) - upTo(place));
}
