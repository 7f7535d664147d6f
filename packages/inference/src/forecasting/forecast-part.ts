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
import { type EventLog, LocalCalendar, PERIOD_NAMES, periodBoundaries, UNIT_MILLISECONDS } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { markEnded } from "../cases/ended-histories";
import { checkMagnitudes, type MagnitudePlan, planMagnitudes } from "../magnitudes/plan";
import { checkHistoryRequest, findSequences, historiesOf } from "../prediction/histories";
import { DEFAULT_LEVELS } from "../prediction/results";
import { drawBatch, type ForecastBatch, startOf } from "./draw-batch";
import { endNotes, forecastNotes, forecastWarnings } from "./forecast-warnings";
import { usualPathCap } from "./grow-futures";
import { growPaths } from "./grow-paths";
import { countObserved, logRecordedUntil, recordedUntil } from "./observed";
import { latestCounts, recentCounts } from "./recent-counts";
import type { ForecastRequest, Forecasts } from "./results";
import { TotalCounter, type TotalPart } from "./total";

/** Paths are drawn in batches, each with a random stream of its own, so the result is the same however work is shared. */
const BATCH_SIZE = 250;
export const DEFAULT_SAMPLES = 1000;
const MOST_PARTS = 8;
const MOST_SAMPLES = 100_000;
const MOST_EVENTS_A_PATH = 10_000_000;
const MOST_EXPECTED_EVENTS = 1e9;
const MOST_RETURNED_EVENTS = 2e6;
/** The most counts by period that a result holds: sequences × periods × marks. */
const MOST_PERIOD_COUNTS = 200_000;
/** Above this many sequences, forecasts take fewer paths by default and give no fan for each mark. */
const FEW_SEQUENCES = 20;
const FEW_MARKS = 20;

/** A share of a forecast's work, as plain JSON. */
export interface ForecastPart extends Omit<Forecasts, "forecasts" | "total"> {
  index: number;
  levels: number[];
  batches: ForecastBatch[];
  total?: TotalPart;
  magnitudes?: MagnitudePlan;
  /** For one stream, its counts in the last few stretches as long as the horizon. */
  recent?: number[];
  /** And in the last of them, in all and by mark. */
  latest?: number[];
}

/** Throws an `InputError` for a request that no model or data could satisfy. */
export function checkForecastRequest(request: ForecastRequest): void {
  checkNumber("The horizon", request.horizon ?? Number.NaN, "a positive length of time", (time) => time > 0);
  checkWholeNumber("The number of samples", request.samples, 1, MOST_SAMPLES);
  checkWholeNumber("The number of paths to return", request.paths, 0, MOST_SAMPLES);
  checkWholeNumber("The cap on a path's events", request.maxEvents, 1, MOST_EVENTS_A_PATH);
  checkWholeNumber("The number of sequences to list", request.busiest, 1, Number.MAX_SAFE_INTEGER);
  checkSeed(request.seed);
  checkMagnitudes(request.magnitudes);
  checkedLevels(request.levels ?? DEFAULT_LEVELS);
  checkHistoryRequest(request);
  if (request.by !== undefined && !PERIOD_NAMES.includes(request.by)) {
    throw new InputError(`A forecast cannot be counted by "${request.by}". Use ${PERIOD_NAMES.join(", ")}.`);
  }
}

function plan(data: EventLog, request: ForecastRequest): { places: number[]; samples: number; batches: number } {
  checkForecastRequest(request);
  const places = findSequences(data, request.sequences);
  const samples = request.samples ?? (places.length > FEW_SEQUENCES ? 200 : DEFAULT_SAMPLES);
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
  given: ForecastRequest,
  index: number,
  { signal, onProgress }: JobControl = {},
): Promise<ForecastPart> {
  const { places, samples, batches } = plan(data, given);
  const request = given.by ? afterWholeDay(model, data, places, given) : given;
  const { horizon, by, seed = 0, paths = 5 } = request;
  const typical = horizon / model.meanGap;
  checkSize(typical, places.length, samples, Math.min(paths, samples));
  const maxEvents = request.maxEvents ?? Math.min(MOST_EVENTS_A_PATH, usualPathCap(model, typical));
  const { histories: read, warnings } = historiesOf(model, data, places, request);
  const histories = markEnded(model, data, read, request);
  const { plan: magnitudes, ...onMagnitudes } = planMagnitudes(data, request, model.marks, model);
  const boundariesFrom = (from: number): number[] | undefined =>
    by && periodBoundaries(from, from + horizon, by, data.clock);
  checkPeriodCounts(places.length, (boundariesFrom(histories[0].from)?.length ?? 1) - 1, model.marks.length);
  const counter = TotalCounter.of(data, places, model, request, samples);
  const total = counter?.isTooLarge ? undefined : counter;
  const share = (places.length * batches) / countForecastParts(data, request);
  const first = Math.round(index * share);
  const end = Math.round((index + 1) * share);
  const markFans = places.length <= FEW_SEQUENCES && model.marks.length <= FEW_MARKS;
  const logEnd = data.clock.kind === "date" ? logRecordedUntil(data) : undefined;

  const pace = pacer(signal);
  const drawn: ForecastBatch[] = [];
  for (let unit = first; unit < end; unit++) {
    const sequence = Math.floor(unit / batches);
    const batch = unit % batches;
    const history = histories[sequence];
    const size = Math.min(BATCH_SIZE, samples - batch * BATCH_SIZE);
    const kept = Math.max(0, Math.min(size, paths - batch * BATCH_SIZE));
    const growth = {
      paths: size,
      horizon,
      mostEvents: maxEvents,
      random: new Random(seed, places[sequence], batch),
      drawsParameters: !request.fixedParameters,
      pace,
    };
    const boundaries = boundariesFrom(history.from);
    const inTotal = total?.follow(sequence, batch * BATCH_SIZE, size);
    const sharesOrigin = history.from === total?.from;
    const onEvent = sharesOrigin ? inTotal?.onEvent : undefined;
    const own = await drawBatch(model, history, { ...growth, kept, markFans, boundaries, magnitudes, onEvent });
    if (total && inTotal?.living.length && !sharesOrigin) {
      // The sequence's own forecast stands at its last event, and the total later, so they cannot share their paths.
      const [later] = historiesOf(model, data, [places[sequence]], {
        ...request,
        elapsed: undefined,
        at: total.from,
      }).histories;
      await growPaths(model, {
        ...growth,
        ...startOf(later),
        paths: inTotal.living.length,
        onEvent: (path, offset, { marks }, event) => inTotal.onEvent(inTotal.living[path], offset, marks[event]),
      });
    }
    if (batch === 0 && request.at !== undefined) {
      const events = data.sequences[places[sequence]];
      const span = {
        from: history.from,
        to: history.from + horizon,
        boundaries,
        marks: model.marks,
        thresholds: magnitudes?.thresholds,
      };
      own.observed = countObserved(span, data, [events], events.window?.end ?? logEnd ?? recordedUntil(events));
    }
    drawn.push(own);
    onProgress?.(drawn.length, end - first);
    await pace();
  }
  const totalPart = total?.part(index === 0);
  if (index === 0)
    warnings.push(
      ...forecastWarnings(model, data, histories, request),
      ...onMagnitudes.warnings,
      ...(counter?.warnings ?? []),
    );
  return {
    index,
    clock: data.clock,
    marks: model.marks,
    horizon,
    samples,
    seed,
    maxEvents,
    trainedUntil: model.trainedUntil ?? null,
    levels: checkedLevels(request.levels ?? DEFAULT_LEVELS),
    notes: [...forecastNotes(model, histories, request), ...endNotes(model, data), ...onMagnitudes.notes],
    warnings,
    batches: drawn,
    total: totalPart,
    magnitudes,
    recent: recentCounts(data, histories[0].from, horizon),
    latest: latestCounts(data, histories[0].from, horizon, model.marks),
  };
}

/** An event with a date and no time of day stands for all of that day, so periods begin with the next. */
function afterWholeDay(
  { resolution }: Model,
  data: EventLog,
  places: number[],
  request: ForecastRequest,
): ForecastRequest {
  const { clock, sequences } = data;
  if (clock.kind !== "date" || request.elapsed !== undefined || !resolution?.rounded) return request;
  const unit = UNIT_MILLISECONDS[clock.unit];
  const calendar = new LocalCalendar(clock);
  const isMidnight = (time: number): boolean => calendar.wallAt(time) % UNIT_MILLISECONDS.day === 0;
  const origin = request.at ?? logRecordedUntil({ ...data, sequences: places.map((place) => sequences[place]) });
  const holdsOrigin = places.some((place) => sequences[place].times.includes(origin));
  if (!holdsOrigin || !sequences.every(({ times }) => times.every(isMidnight))) return request;
  return { ...request, at: calendar.nextBoundary(origin, "day") - UNIT_MILLISECONDS.second / unit };
}

function checkPeriodCounts(sequences: number, periods: number, marks: number): void {
  if (sequences * periods * marks <= MOST_PERIOD_COUNTS) return;
  throw new InputError(
    `${sequences} sequences × ${periods} periods × ${marks} marks are more counts than the limit of ` +
      `${MOST_PERIOD_COUNTS.toLocaleString("en-US")}. Take longer periods or fewer sequences, or forecast with no model.`,
  );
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
