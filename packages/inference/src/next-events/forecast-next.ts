import { checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { quantileOfSorted } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { startOf } from "../forecasting/draw-batch";
import { checkForecastRequest } from "../forecasting/forecast-part";
import type { PathRecord } from "../forecasting/grow-paths";
import type { ForecastRequest } from "../forecasting/results";
import { findSequences, type History, historiesOf } from "../prediction/histories";
import { bestGuess, drawFutures, markSharesAt, timeQuantile, timesAt } from "./futures";
import type { NextEventsForecast } from "./results";
import { MOST_NEXT_EVENTS } from "./score-forecasts";

/** Give `horizon`, `events` or both. */
export interface NextEventsRequest extends Omit<ForecastRequest, "horizon"> {
  horizon?: number;
  /** Also forecast this many events one by one. With no horizon, counts cover the time that they usually take. */
  events?: number;
}

/** The small draw from which a horizon is chosen. */
const PILOT = { sequences: 10, paths: 20 };
const MOST_LISTED_EVENTS = 1_000_000;
const MOST_DRAWN_EVENTS = { aSequence: 5_000_000, inAll: 200_000_000 };
/** Sets these draws apart from those of the counts. */
const STREAM = 2 ** 20;

export function checkNextEventsRequest(request: NextEventsRequest): void {
  if (request.horizon === undefined && request.events === undefined) {
    throw new InputError("Say how far ahead to look: with --horizon, or as a number of events with --events.");
  }
  checkWholeNumber("The number of events to forecast", request.events, 1, MOST_NEXT_EVENTS);
  checkForecastRequest({ ...request, horizon: request.horizon ?? 1 });
}

/** The request's horizon, or else the median time that its number of events takes, to two digits. */
export async function horizonOf(model: Model, data: EventLog, request: NextEventsRequest): Promise<number> {
  checkNextEventsRequest(request);
  const { horizon, events = 1, seed = 0 } = request;
  if (horizon !== undefined) return horizon;
  const places = findSequences(data, request.sequences);
  const some = places.filter((_, index) => index % Math.ceil(places.length / PILOT.sequences) === 0);
  const ends: number[] = [];
  for (const history of historiesOf(model, data, some, request).histories) {
    const futures = await drawNext(model, history, events, PILOT.paths, new Random(seed), pacer());
    ends.push(...futures.flatMap(({ times }) => times.slice(-1)));
  }
  const median = ends.length > 0 ? quantileOfSorted(Float64Array.from(ends).sort(), 0.5) : 0;
  return Number((median || events * model.meanGap).toPrecision(2));
}

/** The next events of each of the request's sequences, in their order. */
export async function forecastNextEvents(
  model: Model,
  data: EventLog,
  request: NextEventsRequest & { events: number; samples: number },
  { signal, onProgress }: JobControl = {},
): Promise<NextEventsForecast[]> {
  const { events, samples, seed = 0, paths = 5 } = request;
  const places = findSequences(data, request.sequences);
  checkSize(places.length, events, samples, Math.min(paths, samples));
  const pace = pacer(signal);
  const forecasts: NextEventsForecast[] = [];
  for (const [index, history] of historiesOf(model, data, places, request).histories.entries()) {
    const random = new Random(seed, places[index], STREAM);
    const futures = await drawNext(model, history, events, samples, random, pace, !request.fixedParameters);
    const guess = bestGuess(futures, model.marks.length);
    const next = guess.times.map((offset, position) => {
      const times = timesAt(futures, position);
      const [earliest, latest] = [0.05, 0.95].map((level) => history.from + timeQuantile(times, level));
      const probability = times.filter(Number.isFinite).length / samples;
      return {
        time: history.from + offset,
        mark: model.marks[guess.marks[position]],
        markProbability: Math.min(1, markSharesAt(futures, position, model.marks.length)[guess.marks[position]]),
        earliest,
        latest: latest < Infinity ? latest : null,
        probability,
      };
    });
    forecasts.push({ next, nextPaths: futures.slice(0, paths).map((path) => path.named(model.marks, history.from)) });
    onProgress?.(index + 1, places.length);
  }
  return forecasts;
}

function drawNext(
  model: Model,
  history: History,
  events: number,
  paths: number,
  random: Random,
  pace: () => Promise<void>,
  drawsParameters = false,
): Promise<PathRecord[]> {
  const limits = { horizon: Infinity, mostEvents: events };
  return drawFutures(model, { ...startOf(history), ...limits, paths, random, pace, drawsParameters });
}

function checkSize(sequences: number, events: number, samples: number, paths: number): void {
  const isTooLong =
    samples * events > MOST_DRAWN_EVENTS.aSequence || sequences * samples * events > MOST_DRAWN_EVENTS.inAll;
  if (!isTooLong && sequences * events * (1 + paths) <= MOST_LISTED_EVENTS) return;
  throw new InputError(
    `${events} events for each of ${sequences} sequences are too many. Ask for fewer events, samples, paths or sequences.`,
  );
}
