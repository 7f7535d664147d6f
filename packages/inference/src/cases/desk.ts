import { type JobControl, pacer, Random } from "@aftershock/base";
import { countBefore, type EventLog, UNMARKED } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { holidaysOf } from "@aftershock/process/calendar";
import { forecastStream } from "../data-forecast/forecast-sequences";
import { outlookOf } from "../data-forecast/outlook";
import { countBetween, poolSequences, streamUntil } from "../data-forecast/pooled-stream";
import { lastRecorded } from "./observation";
import type { DeskMeasure } from "./results";
import { paceSpread } from "./shared-pace";
import { FEATURE } from "./stages/case-state";
import { type Standing, SURELY_ENDED } from "./standing";

/** For each measure and each period, the count on each path. */
export type DeskPaths = Record<DeskMeasure, Int32Array[]>;

/** When cases began and ended, in ascending order. A case that is more likely open than not has no end. */
export interface DeskRecord {
  arrivals: Float64Array;
  closures: Float64Array;
}

/** Paths are taken fewer where they would hold more cases than this in all. */
const MOST_DRAWN_CASES = 2e6;
const FEWEST_PATHS = 20;

/** The times are those of `data`, as they were recorded: spreading ties may have moved the standing's own. */
export function deskRecord({ cases, at }: Standing, data: EventLog): DeskRecord {
  const byId = new Map(data.sequences.map((sequence) => [sequence.id, sequence]));
  const recorded = cases.flatMap(({ events, open }) => {
    const sequence = byId.get(events.id);
    return sequence ? { first: sequence.times[0], last: lastRecorded(sequence, at), open } : [];
  });
  const ended = recorded.filter(({ open }) => open < 0.5);
  return {
    arrivals: Float64Array.from(recorded, ({ first }) => first).sort(),
    closures: Float64Array.from(ended, ({ last }) => last).sort(),
  };
}

/** The cases that began and ended in (from, to], and those open at `to`. */
export function deskCounts({ arrivals, closures }: DeskRecord, from: number, to: number): Record<DeskMeasure, number> {
  return {
    arrivals: countBetween(arrivals, from, to),
    closures: countBetween(closures, from, to),
    backlog: countBefore(arrivals, to, true) - countBefore(closures, to, true),
  };
}

/**
 * Simulates the desk between `boundaries`, which begin at the standing's time. New cases come as the forecaster of
 * counts expects, and they and the open ones run their course. Throws an `InputError` if the history is too short.
 */
export async function drawDesk(
  standing: Standing,
  data: EventLog,
  { boundaries, samples, seed }: { boundaries: number[]; samples: number; seed: number },
  { signal }: JobControl = {},
): Promise<{ paths: DeskPaths; warnings: string[] }> {
  const { at, course } = standing;
  const horizon = boundaries[boundaries.length - 1] - at;
  const pace = pacer(signal);
  const present = standing.cases
    .filter(({ open, from }) => open > SURELY_ENDED && from >= at)
    .map(({ events, elapsed, open }) => ({ state: course.stateOf(events), elapsed, open }));
  const request = { horizon, samples, seed, present: present.length, pace };
  const { arrivals, warnings } = await drawArrivals(deskRecord(standing, data).arrivals, data, at, request);

  const table = (): Int32Array[] => boundaries.slice(1).map(() => new Int32Array(arrivals.length));
  const paths: DeskPaths = { arrivals: table(), closures: table(), backlog: table() };
  const inner = Float64Array.from(boundaries.slice(1, -1));
  const spread = paceSpread(standing, horizon);
  const fresh = course.stateOf({ id: "", times: new Float64Array(0), marks: new Int32Array(0) });
  for (const [path, times] of arrivals.entries()) {
    const random = new Random(seed, 2, path);
    const speed = Math.exp(spread * random.normal() - spread ** 2 / 2);
    const follow = (state: Float64Array, from: number, elapsed: number): void => {
      const future = course.drawFuture(state, { elapsed, horizon: at + horizon - from, speed }, random);
      if (future.hasEnded) paths.closures[countBefore(inner, from + future.duration, true)][path]++;
    };
    const open = present.filter((one) => random.uniform() < one.open);
    for (const { state, elapsed } of open) follow(state.slice(), at, elapsed);
    for (const time of times) {
      paths.arrivals[countBefore(inner, time, true)][path]++;
      const state = fresh.slice();
      state[FEATURE.time] = time;
      follow(state, time, 0);
    }
    let backlog = open.length;
    for (const [period, counts] of paths.backlog.entries()) {
      backlog += paths.arrivals[period][path] - paths.closures[period][path];
      counts[path] = backlog;
    }
    await pace();
  }
  return { paths, warnings };
}

export function arrivalStream(times: Float64Array, { clock, unobserved }: EventLog, at: number) {
  const sequence = { id: "", times, marks: new Int32Array(times.length), window: { end: at } };
  return { sequence, stream: streamUntil(poolSequences({ sequences: [sequence], marks: [], clock, unobserved }), at) };
}

async function drawArrivals(
  times: Float64Array,
  data: EventLog,
  origin: number,
  request: { horizon: number; samples: number; seed: number; present: number; pace(): Promise<void> },
): Promise<{ arrivals: number[][]; warnings: string[] }> {
  const { clock } = data;
  const { sequence, stream } = arrivalStream(times, data, origin);
  const asked = { ...request, clock, holidays: await holidaysOf(clock), origin };
  const whole = outlookOf(stream, asked);
  const affordable = Math.floor(MOST_DRAWN_CASES / (mean(whole.totals) + request.present + 1));
  const samples = Math.min(request.samples, Math.max(FEWEST_PATHS, affordable));
  const outlook = samples === request.samples ? whole : outlookOf(stream, { ...asked, samples });
  const warnings = outlook.warnings.map((warning) => `Of new cases: ${warning}`);
  const setting = { ...asked, samples, sequences: [sequence], marks: [UNMARKED], levels: [0.5], paths: samples };
  const { paths } = await forecastStream(outlook, origin, { ...setting, warn: (message) => warnings.push(message) });
  return { arrivals: paths.map((path) => path.times), warnings };
}
