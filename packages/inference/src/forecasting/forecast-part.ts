import {
  checkedLevels,
  checkNumber,
  checkSeed,
  checkWholeNumber,
  InputError,
  type JobControl,
  pacer,
  Random,
} from "@aftershock/base";
import { type EventLog, periodBoundaries } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { checkHistoryRequest, findSequences, type History, historiesOf } from "../prediction/histories";
import { DEFAULT_LEVELS } from "../prediction/results";
import { growPaths, PathRecord } from "./grow-paths";
import { type CountedPaths, PathCounter } from "./path-counts";
import type { ForecastRequest, Forecasts, SamplePath } from "./results";

/** Paths are drawn in batches, each with a random stream of its own, so the result is the same however work is shared. */
const BATCH_SIZE = 250;
const MOST_PARTS = 8;
const MOST_SAMPLES = 100_000;
const MOST_EVENTS_A_PATH = 10_000_000;
const MOST_EXPECTED_EVENTS = 1e9;
const MOST_RETURNED_EVENTS = 2e6;
/** Above this many sequences, forecasts take fewer paths by default and give no fan for each mark. */
const FEW_SEQUENCES = 20;
const FEW_MARKS = 20;

/** One batch of one sequence's paths. */
export interface ForecastBatch extends CountedPaths {
  sequence: string;
  from: number;
  boundaries?: number[];
  paths: SamplePath[];
  cappedPaths: number;
}

/** A share of a forecast's work, as plain JSON. */
export interface ForecastPart extends Omit<Forecasts, "forecasts"> {
  index: number;
  levels: number[];
  batches: ForecastBatch[];
}

/** Throws an `InputError` for a request that no model or data could satisfy. */
export function checkForecastRequest(request: ForecastRequest): void {
  checkNumber("The horizon", request.horizon ?? Number.NaN, "a positive length of time", (time) => time > 0);
  checkWholeNumber("The number of samples", request.samples, 1, MOST_SAMPLES);
  checkWholeNumber("The number of paths to return", request.paths, 0, MOST_SAMPLES);
  checkWholeNumber("The cap on a path's events", request.maxEvents, 1, MOST_EVENTS_A_PATH);
  checkSeed(request.seed);
  checkedLevels(request.levels ?? DEFAULT_LEVELS);
  checkHistoryRequest(request);
}

function plan(data: EventLog, request: ForecastRequest): { places: number[]; samples: number; batches: number } {
  checkForecastRequest(request);
  const places = findSequences(data, request.sequences);
  const samples = request.samples ?? (places.length > FEW_SEQUENCES ? 200 : 1000);
  return { places, samples, batches: Math.ceil(samples / BATCH_SIZE) };
}

/** The number of parts that a forecast falls into. They can be computed in any order, on any machines. */
export function countForecastParts(data: EventLog, request: ForecastRequest): number {
  const { places, batches } = plan(data, request);
  return Math.min(MOST_PARTS, places.length * batches);
}

export async function forecastPart(
  model: Model,
  data: EventLog,
  request: ForecastRequest,
  index: number,
  { signal, onProgress }: JobControl = {},
): Promise<ForecastPart> {
  const { places, samples, batches } = plan(data, request);
  const { horizon, seed = 0, paths = 5 } = request;
  const typical = horizon / model.meanGap;
  checkSize(typical, places.length, samples, Math.min(paths, samples));
  const maxEvents = request.maxEvents ?? Math.min(MOST_EVENTS_A_PATH, Math.max(2000, Math.ceil(20 * typical)));
  const { histories, warnings } = historiesOf(model, data, places, request);
  const share = (places.length * batches) / countForecastParts(data, request);
  const first = Math.round(index * share);
  const end = Math.round((index + 1) * share);
  const markFans = places.length <= FEW_SEQUENCES && model.marks.length <= FEW_MARKS;

  const pace = pacer(signal);
  const drawn: ForecastBatch[] = [];
  for (let unit = first; unit < end; unit++) {
    const sequence = Math.floor(unit / batches);
    const batch = unit % batches;
    const size = Math.min(BATCH_SIZE, samples - batch * BATCH_SIZE);
    const kept = Math.max(0, Math.min(size, paths - batch * BATCH_SIZE));
    const random = new Random(seed, places[sequence], batch);
    const { from } = histories[sequence];
    const boundaries = request.by && periodBoundaries(from, from + horizon, request.by, data.clock);
    drawn.push(
      await drawBatch(model, histories[sequence], {
        size,
        kept,
        horizon,
        maxEvents,
        markFans,
        boundaries,
        random,
        pace,
      }),
    );
    onProgress?.(drawn.length, end - first);
    await pace();
  }
  const levels = checkedLevels(request.levels ?? DEFAULT_LEVELS);
  const { clock } = data;
  return { index, clock, marks: model.marks, horizon, samples, seed, maxEvents, levels, warnings, batches: drawn };
}

function checkSize(typical: number, sequences: number, samples: number, returned: number): void {
  const rough = (count: number): string => Number(count.toPrecision(2)).toLocaleString("en-US");
  const drawn = (typical + 1) * sequences * samples;
  if (drawn > MOST_EXPECTED_EVENTS || typical > MOST_EVENTS_A_PATH) {
    throw new InputError(
      `This forecast would draw about ${rough(drawn)} events, ${rough(typical)} a path; the limits are ` +
        `${rough(MOST_EXPECTED_EVENTS)} and ${rough(MOST_EVENTS_A_PATH)}. Shorten the horizon or take fewer samples.`,
    );
  }
  if (typical * sequences * returned > MOST_RETURNED_EVENTS) {
    throw new InputError(
      `The sample paths would hold about ${rough(typical * sequences * returned)} events, and the limit is ` +
        `${rough(MOST_RETURNED_EVENTS)}. Ask for fewer paths, or none.`,
    );
  }
}

interface BatchSettings {
  size: number;
  /** How many of the paths to return whole. */
  kept: number;
  horizon: number;
  maxEvents: number;
  markFans: boolean;
  boundaries?: number[];
  random: Random;
  pace(): Promise<void>;
}

async function drawBatch(
  model: Model,
  { events, from, elapsed }: History,
  settings: BatchSettings,
): Promise<ForecastBatch> {
  const { size, horizon, markFans, boundaries, random, pace } = settings;
  const counter = new PathCounter({ from, horizon, marks: model.marks, markFans, boundaries }, size);
  const records = Array.from({ length: settings.kept }, () => new PathRecord());
  const capped = await growPaths(model, {
    history: events,
    elapsed,
    paths: size,
    horizon,
    mostEvents: settings.maxEvents,
    random,
    pace,
    onEvent(path, offset, drawn, index) {
      counter.add(path, offset, drawn.marks[index]);
      records[path]?.add(from + offset, drawn, index);
    },
  });
  const paths = records.map(({ times, marks, positions, magnitudes }) => ({
    times,
    marks: marks.map((mark) => model.marks[mark]),
    ...(positions && { positions }),
    ...(magnitudes && { magnitudes }),
  }));
  return { sequence: events.id, from, boundaries, ...counter.counted(), paths, cappedPaths: capped.length };
}
