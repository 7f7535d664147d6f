import { Random } from "@aftershock/base";
import { withoutPart } from "../event-data";
import type { EventLog, EventSequence } from "../event-log";
import { DAY, formatDuration, UNIT_MILLISECONDS } from "../time/clock";
import { findNudgedStep, isSchedule } from "./gap-patterns";

/** How finely times were recorded. It is plain JSON, so a model file can keep it. */
export interface Resolution {
  /** In the data's units: the step that times are rounded to or, with no such step, one of the smallest gaps. */
  step: number;
  /** Whether the gaps are whole multiples of the step. */
  rounded: boolean;
  /** Whether the step is large enough beside the gaps to shape a likelihood. Then all events are spread, not only ties. */
  coarse: boolean;
  /** Whether ties were moved apart by tiny amounts before the data were read. They count as ties all the same. */
  nudged?: boolean;
  /** For events on an exact schedule, its usual gap. `step` is then a small share of it, which keeps likelihoods finite. */
  schedule?: number;
}

const MOST_GAPS = 20_000;
/** A step below this share of the median gap is far finer than any density that a model can fit. */
const NEGLIGIBLE = 0.02;
/** The share of a schedule's gap by which its events are moved. */
const SCHEDULE_SLACK = 1e-3;
/** Where ties were nudged, events closer than this share of the step are tied. */
const NUDGE_REACH = 0.25;

/** Events no later than `reach` after the one before. */
export function countTies(log: EventLog, reach = 0): number {
  let ties = 0;
  for (const { times } of log.sequences) {
    for (let index = 1; index < times.length; index++) if (times[index] - times[index - 1] <= reach) ties++;
  }
  return ties;
}

/** Finds the recording resolution from the gaps, so that it does not matter where each sequence's clock began. */
export function detectResolution(log: EventLog): Resolution {
  const { gaps, noise, tiedShare } = sampleGaps(log);
  const unit = log.clock.kind === "date" ? UNIT_MILLISECONDS[log.clock.unit] : undefined;
  if (gaps.length === 0) return { step: unit ? 1000 / unit : 1, rounded: false, coarse: false };
  if (unit && log.clock.kind === "date" && log.clock.zone) roundToLocalDays(gaps, unit);
  const period = unit && calendarStep(log, gaps, unit);
  if (period) return { step: period, rounded: true, coarse: true };
  const nudgedStep = findNudgedStep(gaps, noise, usualSteps(unit));
  if (nudgedStep !== undefined) {
    const nudgedShare = gaps.findIndex((gap) => gap > NUDGE_REACH * nudgedStep) / gaps.length;
    const coarse = nudgedStep > NEGLIGIBLE * gaps[gaps.length >> 1] || tiedShare + nudgedShare > 0.02;
    return { step: nudgedStep, rounded: true, coarse, nudged: true };
  }
  const step = findStep(gaps, noise, unit);
  if (step === undefined) return { step: gaps[Math.floor(gaps.length / 1000)], rounded: false, coarse: false };
  if (isSchedule(gaps, step, tiedShare)) {
    return { step: SCHEDULE_SLACK * step, rounded: false, coarse: true, schedule: step };
  }
  return { step, rounded: true, coarse: step > NEGLIGIBLE * gaps[gaps.length >> 1] || tiedShare > 0.02 };
}

/**
 * Moves events to seeded, uniform places within their step, which keeps a flexible model from an unbounded
 * likelihood: all events if the resolution is coarse, and otherwise only those tied with an earlier one. Order and
 * windows are kept, and an event moves alike in every part of a split. Untouched sequences are not copied.
 */
export function spreadTies(log: EventLog, resolution: Resolution = detectResolution(log), seed = 0): EventLog {
  return { ...log, sequences: log.sequences.map((sequence) => spreadSequence(sequence, resolution, seed)) };
}

/** What `spreadTies` does to this log, as a sentence for the user; undefined if it does nothing. */
export function describeSpreading(log: EventLog, resolution: Resolution = detectResolution(log)): string | undefined {
  const ties = countTies(log, tieReach(resolution));
  const step = formatDuration(resolution.step, log.clock);
  const tied = `${ties.toLocaleString("en-US")} ${ties === 1 ? "event is" : "events are"} tied with the one before`;
  if (resolution.schedule !== undefined) {
    return `The events follow a schedule, with gaps of exactly ${formatDuration(resolution.schedule, log.clock)}. Models see each moved by a seeded random time of at most ${step}.`;
  }
  if (resolution.nudged) {
    return `Times lie on a grid of ${step}, and ${tied} but for a tiny nudge, which would pass for excitation. Models see them at seeded random times within that step, in the same order.`;
  }
  if (resolution.coarse) {
    return `Times are rounded to ${step}${ties > 0 ? `, and ${tied}` : ""}. Models see each event at a seeded random time within that step, in the same order.`;
  }
  return ties > 0
    ? `${tied}. Models see ties spread at seeded random over at most ${step}, in the same order.`
    : undefined;
}

/** Positive gaps in ascending order, from all over the log, and the size of their floating-point error. */
function sampleGaps(log: EventLog): { gaps: Float64Array; noise: number; tiedShare: number } {
  let total = 0;
  let largest = 0;
  for (const { times } of log.sequences) {
    if (times.length < 2) continue;
    total += times.length - 1;
    largest = Math.max(largest, Math.abs(times[0]), Math.abs(times[times.length - 1]));
  }
  const every = (holds: (time: number) => boolean): boolean => log.sequences.every(({ times }) => times.every(holds));
  // Times that were once 32-bit floats lie on a fine binary grid, which says nothing of how they were recorded.
  const wereNarrow = every((time) => Math.fround(time) === time) && !every((time) => Number.isInteger(time * 1024));
  const noise = largest * (wereNarrow ? 2 ** -23 : 2 * Number.EPSILON);
  const stride = Math.ceil(total / MOST_GAPS);
  const gaps: number[] = [];
  let seen = 0;
  for (const { times } of log.sequences) {
    for (let index = 1; index < times.length; index++) {
      const gap = times[index] - times[index - 1];
      if (gap > noise && seen++ % stride === 0) gaps.push(gap);
    }
  }
  return { gaps: Float64Array.from(gaps).sort(), noise, tiedShare: 1 - seen / Math.max(1, total) };
}

/** Local midnights are whole days apart but for a change of the clocks, which must not pass for a step of an hour. */
function roundToLocalDays(gaps: Float64Array, unit: number): void {
  const days = (gap: number): number => Math.max(1, Math.round((gap * unit) / DAY));
  const isWhole = (gap: number): boolean =>
    [0, 30, 60].includes(Math.round(Math.abs(gap * unit - days(gap) * DAY)) / 60_000);
  if (gaps.every(isWhole)) gaps.set(gaps.map((gap) => (days(gap) * DAY) / unit));
}

/** A month or a year, if all times are the starts of months or years in some zone. These differ in length by days. */
function calendarStep(log: EventLog, gaps: Float64Array, unit: number): number | undefined {
  if (gaps.length < 5 || gaps[0] * unit < 27 * DAY || countTies(log) === 0) return undefined;
  const everyDate = (holds: (date: Date) => boolean): boolean =>
    log.sequences.every(({ times }) => times.every((time) => holds(new Date(Math.round((time * unit) / DAY) * DAY))));
  if (!everyDate((date) => date.getUTCDate() === 1)) return undefined;
  return UNIT_MILLISECONDS.year / unit / (everyDate((date) => date.getUTCMonth() === 0) ? 1 : 12);
}

function tieReach({ step, nudged }: Resolution): number {
  return nudged ? NUDGE_REACH * step : 0;
}

/** The steps that times are commonly rounded to. `unit` is the milliseconds in one unit of a clock of dates. */
function usualSteps(unit: number | undefined): number[] {
  return unit
    ? [604_800_000, 86_400_000, 3_600_000, 1_800_000, 900_000, 300_000, 60_000, 1000, 100, 10, 1].map((ms) => ms / unit)
    : [
        ...Array.from({ length: 16 }, (_, power) => Number(`1e${6 - power}`)),
        1 / 24,
        1 / 60,
        1 / 1440,
        1 / 3600,
        1 / 86_400,
      ];
}

/** The largest step that nearly all gaps are multiples of. A few stray times do not hide it. */
function findStep(gaps: Float64Array, noise: number, unit: number | undefined): number | undefined {
  const usual = usualSteps(unit);
  // A handful of gaps share some large divisor by chance, so an unusual step needs many of them as evidence.
  const candidates = gaps.length < 30 ? usual : [...usual, ...smallestDifferences(gaps, noise)];
  const fits = (step: number): boolean => {
    let misses = 0;
    for (const gap of gaps) {
      const multiple = Math.round(gap / step);
      const tolerance = Math.min(0.02 * step, Math.max(1e-3 * step, noise * (multiple + 1)));
      if ((multiple === 0 || Math.abs(gap - multiple * step) > tolerance) && ++misses > 0.02 * gaps.length)
        return false;
    }
    return true;
  };
  const fitting = candidates.filter((step) => step > 50 * noise && fits(step));
  const largest = Math.max(...fitting);
  return fitting.find((step) => step > 0.999 * largest);
}

/** The smallest gap and the smallest differences between gaps: on a grid, one of them is its step. */
function smallestDifferences(gaps: Float64Array, noise: number): number[] {
  const differences = gaps.map((gap, index) => gap - (gaps[index - 1] ?? 0)).filter((step) => step > 50 * noise);
  differences.sort();
  const quantiles = [0, 0.1, 0.5].map((share) => differences[Math.floor(share * differences.length)]);
  return [gaps[0], gaps[Math.floor(gaps.length / 50)], ...quantiles];
}

function spreadSequence(sequence: EventSequence, resolution: Resolution, seed: number): EventSequence {
  const { step, coarse } = resolution;
  const { times, window } = sequence;
  const reach = tieReach(resolution);
  const isTied = (time: number, index: number): boolean =>
    index > 0 ? time - times[index - 1] <= reach : time === window?.start;
  if (!coarse && !times.some(isTied)) return sequence;
  const random = new Random(seed, ...Array.from(withoutPart(sequence.id), (letter) => letter.charCodeAt(0)));
  const spread = times.slice();
  for (let first = 0, next = 1; first < times.length; first = next++) {
    const time = times[first];
    while (next < times.length && times[next] - time <= reach) next++;
    const from = coarse || (first === 0 && isTied(time, first)) ? first : first + 1;
    if (from === next) continue;
    const limit = Math.min(times[next] ?? Number.POSITIVE_INFINITY, window?.end ?? Number.POSITIVE_INFINITY);
    if (limit > time) {
      fillUniformly(spread.subarray(from, next), time, Math.min(time + step, limit), random);
    } else {
      // At the window's very end there is room only before the recorded time.
      const earlier = spread[first - 1] ?? window?.start ?? Number.NEGATIVE_INFINITY;
      fillUniformly(spread.subarray(first, next), Math.max(time - step, earlier), time, random);
    }
  }
  // Rounding can leave draws equal where the step is close to the spacing of floats.
  for (let index = 1; index < spread.length; index++) {
    const earlier = spread[index - 1];
    if (spread[index] > earlier) continue;
    const nudged = earlier + Math.max(Math.abs(earlier), step) * Number.EPSILON;
    spread[index] = Math.min(nudged, window?.end ?? nudged);
  }
  return { ...sequence, times: spread };
}

function fillUniformly(times: Float64Array, start: number, end: number, random: Random): void {
  for (let index = 0; index < times.length; index++) times[index] = start + (end - start) * random.uniform();
  if (times.length > 1) times.sort();
}
