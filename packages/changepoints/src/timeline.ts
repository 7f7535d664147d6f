import type { EventSequence } from "@aftershock/events";

/**
 * The events of one sequence, or of several trials on one clock, in order of time. Step i is the time since event
 * i − 1 together with event i; the last step also holds the quiet time up to the end. A change at index c puts the
 * steps from c on under a new regime.
 */
export interface Timeline {
  size: number;
  times: Float64Array;
  marks: Int32Array;
  /** Marks, with the rare ones pooled so that each class can be estimated in a segment. */
  classes: Int32Array;
  classCount: number;
  trials: Int32Array;
  trialCount: number;
  magnitudes?: Float64Array;
  start: number;
  end: number;
}

const MOST_CLASSES = 16;
const LEAST_EVENTS_IN_CLASS = 20;

/** Merges sequences, of which at least one has an event, onto their common clock. */
export function toTimeline(sequences: EventSequence[], markCount: number): Timeline {
  const size = sequences.reduce((sum, { times }) => sum + times.length, 0);
  const times = new Float64Array(size);
  const marks = new Int32Array(size);
  const trials = new Int32Array(size);
  const magnitudes = new Float64Array(size).fill(Number.NaN);
  let offset = 0;
  for (const [trial, sequence] of sequences.entries()) {
    times.set(sequence.times, offset);
    marks.set(sequence.marks, offset);
    if (sequence.magnitudes) magnitudes.set(sequence.magnitudes, offset);
    trials.fill(trial, offset, offset + sequence.times.length);
    offset += sequence.times.length;
  }
  const order = Int32Array.from(times.keys());
  if (sequences.length > 1) order.sort((a, b) => times[a] - times[b] || a - b);
  const classOf = poolRareMarks(marks, markCount);
  return {
    size,
    times: times.map((_, index) => times[order[index]]),
    marks: order.map((event) => marks[event]),
    classes: order.map((event) => classOf[marks[event]]),
    classCount: classOf.reduce((most, label) => Math.max(most, label), 0) + 1,
    trials: order.map((event) => trials[event]),
    trialCount: sequences.length,
    magnitudes: magnitudes.some(Number.isFinite) ? magnitudes.map((_, index) => magnitudes[order[index]]) : undefined,
    ...commonSpan(sequences),
  };
}

/** From the earliest window start or event to the latest window end or event. */
export function commonSpan(sequences: EventSequence[]): { start: number; end: number } {
  let start = Number.POSITIVE_INFINITY;
  let end = Number.NEGATIVE_INFINITY;
  for (const { times, window } of sequences) {
    start = Math.min(start, window?.start ?? times.at(0) ?? start);
    end = Math.max(end, window?.end ?? times.at(-1) ?? end);
  }
  return { start, end };
}

/** The time at which step `step` begins; `size` gives the end. */
export function stepStart({ times, size, start, end }: Timeline, step: number): number {
  if (step === 0) return start;
  return step === size ? end : times[step - 1];
}

/** The observed time before each step, summed over trials: [size + 1]. */
export function cumulativeExposure(timeline: Timeline): Float64Array {
  const { size, start, trialCount } = timeline;
  return new Float64Array(size + 1).map((_, step) => (stepStart(timeline, step) - start) * trialCount);
}

/** The [from, to) steps of each segment that `changes` cut `size` steps into. */
export function segmentsOf(changes: number[], size: number): [number, number][] {
  return [0, ...changes].map((from, segment) => [from, changes[segment] ?? size]);
}

/** Changes that cut the steps into a few equal blocks, to stand in for changes that are not known yet. */
export function equalBlocks(size: number): number[] {
  const blocks = Math.min(Math.max(Math.floor(size / 100), 2), 8);
  return Array.from({ length: blocks - 1 }, (_, block) => Math.round(((block + 1) * size) / blocks));
}

/** A timeline of at most about `size` events, made of a stretch from the middle of each segment, and its changes. */
export function sampleSegments(
  timeline: Timeline,
  changes: number[],
  size: number,
): { timeline: Timeline; changes: number[] } {
  if (timeline.size <= size) return { timeline, changes };
  const steps: number[] = [];
  const ends = segmentsOf(changes, timeline.size).map(([from, to]) => {
    const length = Math.min(to - from, Math.ceil(size / (changes.length + 1)));
    const first = (from + to - length) >> 1;
    for (let step = first; step < first + length; step++) steps.push(step);
    return steps.length;
  });
  let now = 0;
  const times = Float64Array.from(steps, (step) => {
    now += timeline.times[step] - stepStart(timeline, step);
    return now;
  });
  const pick = (column: Int32Array): Int32Array => Int32Array.from(steps, (step) => column[step]);
  const { marks, classes, trials, magnitudes } = timeline;
  return {
    timeline: {
      ...timeline,
      size: steps.length,
      times,
      marks: pick(marks),
      classes: pick(classes),
      trials: pick(trials),
      magnitudes: magnitudes && Float64Array.from(steps, (step) => magnitudes[step]),
      start: 0,
      end: now,
    },
    changes: ends.slice(0, -1),
  };
}

function poolRareMarks(marks: Int32Array, markCount: number): Int32Array {
  const counts = new Int32Array(markCount);
  for (const mark of marks) counts[mark]++;
  const ranked = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const frequent = ranked.filter((mark) => counts[mark] >= LEAST_EVENTS_IN_CLASS).slice(0, MOST_CLASSES - 1);
  const rest = marks.length - frequent.reduce((sum, mark) => sum + counts[mark], 0);
  const pool = rest >= LEAST_EVENTS_IN_CLASS ? frequent.length : Math.max(frequent.length - 1, 0);
  const classOf = new Int32Array(markCount).fill(pool);
  for (const [label, mark] of frequent.entries()) classOf[mark] = label;
  return classOf;
}
