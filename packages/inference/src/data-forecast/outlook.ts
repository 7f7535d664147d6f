import { counted, InputError, Random } from "@aftershock/base";
import { type Clock, describeTime, formatDuration, roundedEnds } from "@aftershock/events";
import { describeGuess, type Holidays, type Stream } from "@aftershock/process/calendar";
import { blendRates } from "./blend";
import { stratifiedCounts } from "./count-law";
import { findDeparture } from "./departures";
import { errorLaw } from "./error-law";
import { type PastOrigins, pastOrigins, windowsAfter } from "./past-windows";
import { findSchedule, type Schedule } from "./schedule";
import { fitStreamClock, type StreamClock } from "./stream-clock";
import { describeStreamDrive, withUsableCovariates } from "./stream-covariates";

export const METHOD = "calendar-blend";

export interface OutlookRequest {
  clock: Clock;
  holidays?: Holidays;
  origin: number;
  horizon: number;
  samples: number;
  seed: number;
}

/** What a stream's past says of its count in (origin, origin + horizon]. */
export interface Outlook {
  stream: Stream;
  clock: StreamClock;
  past: PastOrigins;
  /** The count on each path. */
  totals: Int32Array;
  /** For a stream that keeps a schedule, each path's events as times after the origin. */
  scheduled?: number[][];
  notes: string[];
  warnings: string[];
}

const LEAST_EVENTS = 3;
/** The horizon may be this many times as long as the history. */
const FARTHEST = 10;

/** Why a stream, as it stood at the origin, is too short to forecast, if it is. */
export function refusalOf(
  { times, start, end }: Stream,
  { clock, origin, horizon }: Pick<OutlookRequest, "clock" | "origin" | "horizon">,
): string | undefined {
  if (times.length < LEAST_EVENTS) {
    return `There ${times.length === 1 ? "is" : "are"} ${counted(times.length, "event")} up to ${describeTime(origin, clock)}, and a forecast needs at least ${LEAST_EVENTS}.`;
  }
  if (!(end > start)) return "All the events are at one time, so they show no rate. Check the time column.";
  if (horizon <= FARTHEST * (end - start)) return undefined;
  return (
    `The data cover ${formatDuration(end - start, clock)}, which says little of the next ${formatDuration(horizon, clock)}. ` +
    `The horizon may be at most ${FARTHEST} times as long as the history.`
  );
}

/** `stream` must hold nothing after the origin. Throws an `InputError` if it is too short. */
export function outlookOf(given: Stream, request: OutlookRequest): Outlook {
  const refusal = refusalOf(given, request);
  if (refusal) throw new InputError(refusal);
  const { origin, horizon, samples } = request;
  const ahead = { start: origin, end: origin + horizon };
  const stream = withUsableCovariates(given, ahead);
  const clock = fitStreamClock(stream, request.clock, request.holidays);
  const past = pastOrigins(stream, clock, horizon);
  const schedule = findSchedule(stream.times, origin, horizon);
  if (schedule) {
    const unused = given.covariates ? ["The events keep a schedule, so the forecast does not use the covariates."] : [];
    return {
      stream,
      clock: { ...clock, drive: undefined },
      past,
      ...followSchedule(schedule, request),
      warnings: unused,
    };
  }

  const windows = windowsAfter(past, clock, origin - stream.end, horizon);
  const usual = errorLaw(
    past,
    windows,
    blendRates(past, windows, windows.overlap > 1.5 ? windowsAfter(past, clock, 0, past.step) : undefined),
  );
  const departure = findDeparture({ ...request, stream, own: clock, usual });
  const totals = stratifiedCounts(departure?.law ?? usual, samples);
  const warnings = [...cautionsOf(stream, clock, request), ...(departure ? [departure.warning] : [])];
  warnings.push(...describeStreamDrive(given, clock.drive, ahead, request.clock));
  return { stream, clock, past, totals, notes: notesOf(clock), warnings };
}

function followSchedule(
  schedule: Schedule,
  { clock, samples, seed }: OutlookRequest,
): Pick<Outlook, "totals" | "scheduled" | "notes"> {
  const random = new Random(seed);
  const scheduled = Array.from({ length: samples }, () => schedule.draw(random));
  const note = `Events have kept a schedule, one every ${formatDuration(schedule.gap, clock)}, and the forecast takes it to go on.`;
  return { totals: Int32Array.from(scheduled, ({ length }) => length), scheduled, notes: [note] };
}

const LIST = new Intl.ListFormat("en-GB");

function notesOf({ cycles, guessedRegion, drive }: StreamClock): string[] {
  const listed = LIST.format(["the recent level", ...(drive ? ["the covariates"] : []), ...cycles]);
  const notes = [`The forecast follows ${listed}${cycles.length > 0 ? "" : "; no cycle was found"}.`];
  return guessedRegion ? [...notes, describeGuess(guessedRegion)] : notes;
}

function spanText(start: number, end: number, clock: Clock): string {
  return roundedEnds({ start, end }, clock, "inwards").join("..");
}

function cautionsOf(
  { times, start, end }: Stream,
  own: StreamClock,
  { clock, origin, horizon }: OutlookRequest,
): string[] {
  const length = (time: number): string => formatDuration(time, clock);
  const warnings = own.outages.map(
    (gap) =>
      `Nothing was recorded for ${length(gap.end - gap.start)} from ${describeTime(gap.start, clock)}, which looks like an outage, so ` +
      `the forecast leaves that time out. To say so yourself, pass --unobserved ${spanText(gap.start + 1e-6 * (gap.end - gap.start), gap.end, clock)}.`,
  );
  if (times.length < 30 || end - start < 3 * horizon) {
    warnings.push(
      `The history is short: ${counted(times.length, "event")} in ${length(end - start)}. The intervals are wide, and rest partly on assumption.`,
    );
  }
  if (horizon < 0.99 * own.step) {
    warnings.push(
      `Times are rounded to ${length(own.step)}, which is longer than the horizon, so it holds all of one step's events or none.`,
    );
  }
  const dates = own.step === own.day ? own.stepsIn(origin, origin + horizon) : undefined;
  if (dates !== undefined && Math.abs(Math.abs(horizon / own.step - dates) - 1) < 1e-6) {
    warnings.push(
      `The clocks change within the horizon, so its ${length(horizon)} hold the events of ${counted(dates, "date")}.`,
    );
  }
  if (origin - end > 0.1 * horizon) {
    warnings.push(
      `Nothing was observed in the last ${length(origin - end)} before the origin, so the forecast looks that much further ahead.`,
    );
  }
  return warnings;
}
