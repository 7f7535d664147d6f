import { counted, InputError, Random } from "@aftershock/base";
import { type Clock, describeTime, formatDuration, roundedEnds } from "@aftershock/events";
import { describeGuess, type Holidays, type Stream } from "@aftershock/process/calendar";
import { blendRates } from "./blend";
import { type CountLaw, lawWith, stratifiedCounts } from "./count-law";
import { errorLaw } from "./error-law";
import { type PastOrigins, pastOrigins, windowsAfter } from "./past-windows";
import { findSchedule, type Schedule } from "./schedule";
import { fitStreamClock, type StreamClock } from "./stream-clock";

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
export function outlookOf(stream: Stream, request: OutlookRequest): Outlook {
  const refusal = refusalOf(stream, request);
  if (refusal) throw new InputError(refusal);
  const { origin, horizon, samples } = request;
  const clock = fitStreamClock(stream, request.clock, request.holidays);
  const past = pastOrigins(stream, clock, horizon);
  const schedule = findSchedule(stream.times, origin, horizon);
  if (schedule) return { stream, clock, past, ...followSchedule(schedule, request) };

  const windows = windowsAfter(past, clock, origin - stream.end, horizon);
  const usual = errorLaw(past, windows, blendRates(past, windows));
  const silence = silenceOf(stream, clock, request);
  const totals = stratifiedCounts(silence?.law ?? usual, samples);
  const warnings = [...cautionsOf(stream, clock, request), ...(silence ? [silence.warning] : [])];
  return { stream, clock, past, totals, notes: notesOf(clock), warnings };
}

function followSchedule(
  schedule: Schedule,
  { clock, samples, seed }: OutlookRequest,
): Omit<Outlook, "stream" | "clock" | "past"> {
  const random = new Random(seed);
  const scheduled = Array.from({ length: samples }, () => schedule.draw(random));
  const note = `Events have kept a schedule, one every ${formatDuration(schedule.gap, clock)}, and the forecast takes it to go on.`;
  return { totals: Int32Array.from(scheduled, ({ length }) => length), scheduled, notes: [note], warnings: [] };
}

function notesOf({ cycles, guessedRegion }: StreamClock): string[] {
  const listed = new Intl.ListFormat("en-GB").format(cycles);
  const notes = [
    `The forecast follows the recent level${cycles.length > 0 ? `, and ${listed}` : "; no cycle was found"}.`,
  ];
  return guessedRegion ? [...notes, describeGuess(guessedRegion)] : notes;
}

/** A stream has fallen silent once it lacks this many events, and twice as many as in any earlier gap. */
const SILENT_EVENTS = 12;
const JUDGED_EVENTS = 1000;

/**
 * For a stream that has fallen silent, which its past errors say nothing about: it stays so or resumes. A silence is
 * taken to be as likely to last as long again as not.
 */
function silenceOf(
  { times, end }: Stream,
  clock: StreamClock,
  request: OutlookRequest,
): { law: CountLaw; warning: string } | undefined {
  const { origin, horizon } = request;
  const last = times[times.length - 1];
  const exposures = times.slice(-JUDGED_EVENTS).map(clock.exposureThrough);
  const quiet = clock.exposureThrough(end) - exposures[exposures.length - 1];
  const longest = exposures.reduce(
    (most, exposure, event) => Math.max(most, exposure - (exposures[event - 1] ?? exposure)),
    0,
  );
  if (!(quiet > 2 * longest)) return undefined;
  const since = Math.min(times[Math.max(0, times.length - 50)], last - Math.max(horizon, end - last));
  const from = Math.max(since, times[0]);
  const rate = (times.length - clock.countThrough(from)) / (clock.exposureThrough(last) - clock.exposureThrough(from));
  if (!(rate * quiet > SILENT_EVENTS && rate < Infinity)) return undefined;

  const ahead = clock.exposureThrough(origin + horizon) - clock.exposureThrough(origin);
  const resumes = Math.min(0.9, Math.max(0.1, ahead / (ahead + quiet)));
  const mean = rate * ahead * (0.5 + 0.5 * resumes);
  const resumed = lawWith(mean, mean + (0.1 + 0.3 * (1 - resumes)) * mean ** 2);
  const warning =
    `Nothing has been recorded for ${formatDuration(end - last, request.clock)}, in which about ${Math.round(rate * quiet).toLocaleString("en-US")} events ` +
    "were to be expected. The forecast allows both that the stream has stopped and that it resumes. If the data merely " +
    `end earlier, pass --unobserved ${spanText(last + Math.max(clock.step, 1e-3 / rate), origin, request.clock)}.`;
  return { law: (level) => (level <= 1 - resumes ? 0 : resumed((level - 1 + resumes) / resumes)), warning };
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
  if (origin - end > 0.1 * horizon) {
    warnings.push(
      `Nothing was observed in the last ${length(origin - end)} before the origin, so the forecast looks that much further ahead.`,
    );
  }
  return warnings;
}
