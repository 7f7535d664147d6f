// What can be seen at a glance of whether sequences are cases that end, as tickets and orders do.
import { listNames } from "@aftershock/base";
import { countMarks } from "./describe";
import type { EventLog, EventSequence } from "./event-log";

/** Why a log's sequences are taken to be cases that end. */
export interface EndsEvidence {
  /** The marks that close a case. Empty where only the silence after it shows that a case has ended. */
  closingMarks: string[];
  /** How many sequences have plainly ended. */
  ended: number;
  /** The evidence, as a sentence. */
  reason: string;
}

const FEWEST_CASES = 20;
const LONG_SEQUENCE = 10;
const FEWEST_CLOSING_EVENTS = 3;
/** The share of the sequences that must have ended on a closing mark, or else have fallen silent. */
const LEAST_ENDED = { closed: 0.4, silent: 0.5 };
/** A plain closing mark is the last event at least this often. */
const PLAINLY_CLOSING = 0.7;
/** Cases that end in silence usually last less than this share of the time that the data span. */
const LONGEST_CASE = 0.1;

/** Evidence that the sequences plainly end. Undefined for streams, for trials, and where silences are like the gaps. */
export function detectEnds(log: EventLog): EndsEvidence | undefined {
  const cases = log.sequences.filter(({ times }) => times.length > 0);
  if (cases.length < FEWEST_CASES) return undefined;
  const gaps = sortedGaps(cases);
  if (gaps.length < cases.length / 2) return undefined;
  const share = (count: number): string =>
    `${count === cases.length ? "All" : count.toLocaleString("en-US")} of the ${cases.length.toLocaleString("en-US")} sequences`;

  const closing = marksThatComeLast(log, PLAINLY_CLOSING);
  const closed = cases.filter(({ marks }) => closing.includes(marks[marks.length - 1])).length;
  if (closing.length > 0 && closed >= LEAST_ENDED.closed * cases.length) {
    const closingMarks = closing.map((mark) => log.marks[mark]);
    const named = `${closing.length > 1 ? "one of the marks" : "the mark"} ${listNames(closingMarks)}`;
    return { closingMarks, ended: closed, reason: `${share(closed)} stop at ${named}, and little ever follows that.` };
  }

  if (!arriveOverTime(log) || !overlap(cases) || areCutToLength(cases)) return undefined;
  const end = lastObserved(log);
  const span = end - cases.reduce((first, { times }) => Math.min(first, times[0]), Infinity);
  if (medianOf(cases.map(durationOf)) > LONGEST_CASE * span) return undefined;
  const longGap = 2 * gaps[Math.floor(0.998 * gaps.length)];
  const silent = cases.filter(({ times, window }) => (window?.end ?? end) - times[times.length - 1] > longGap).length;
  if (silent < LEAST_ENDED.silent * cases.length) return undefined;
  const reason = `${share(silent)} have been silent for far longer than events are ever apart, while new ones begin.`;
  return { closingMarks: [], ended: silent, reason };
}

/** What to tell someone who is about to model such sequences as if they went on for ever. */
export function proposeEnds({ reason }: EndsEvidence): string {
  return `These sequences look like cases that end. ${reason} Fit with --ends, or closed cases are expected to go on.`;
}

/** The marks that are the last event of their sequence at least `share` of the time. None, if that is true of all. */
export function marksThatComeLast(log: EventLog, share: number): number[] {
  const counts = countMarks(log);
  const lasts = counts.map(() => 0);
  for (const { marks } of log.sequences) if (marks.length > 0) lasts[marks[marks.length - 1]]++;
  const common = [...counts.keys()].filter((mark) => counts[mark] >= FEWEST_CLOSING_EVENTS);
  const found = common.filter((mark) => lasts[mark] >= share * counts[mark]);
  return found.length < common.length ? found : [];
}

/** Whether sequences begin at various times on one clock, as opposed to each at the start of a clock of its own. */
export function arriveOverTime(log: EventLog): boolean {
  const starts = Float64Array.from(log.sequences.flatMap(({ times }) => times[0] ?? [])).sort();
  const spread = starts[Math.floor(0.9 * starts.length)] - starts[0];
  if (log.clock.kind === "date") return spread > 0;
  const lastEvent = log.sequences.reduce((last, { times }) => Math.max(last, times.at(-1) ?? last), -Infinity);
  return spread > 0.4 * (lastEvent - starts[0]);
}

/** The latest event or end of a window. */
export function lastObserved({ sequences }: EventLog): number {
  return sequences.reduce(
    (last, { times, window }) => Math.max(last, window?.end ?? last, times.at(-1) ?? last),
    -Infinity,
  );
}

/** The gaps within sequences, in ascending order. */
export function sortedGaps(sequences: EventSequence[]): Float64Array {
  const gaps = new Float64Array(sequences.reduce((count, { times }) => count + Math.max(0, times.length - 1), 0));
  let filled = 0;
  for (const { times } of sequences) {
    for (let event = 1; event < times.length; event++) gaps[filled++] = times[event] - times[event - 1];
  }
  return gaps.sort();
}

/** Long sequences of much the same length were cut so, as those of benchmarks are. */
function areCutToLength(cases: EventSequence[]): boolean {
  const lengths = Float64Array.from(cases, ({ times }) => times.length).sort();
  return lengths[Math.floor(0.1 * lengths.length)] >= Math.max(LONG_SEQUENCE, 0.4 * lengths[lengths.length >> 1]);
}

/** Sequences that follow one another, as the days of a stream do, are pieces and not cases. */
function overlap(cases: EventSequence[]): boolean {
  let reach = -Infinity;
  let overlapping = 0;
  for (const { times } of cases.toSorted((a, b) => a.times[0] - b.times[0])) {
    if (times[0] < reach) overlapping++;
    reach = Math.max(reach, times[times.length - 1]);
  }
  return overlapping >= 0.1 * cases.length;
}

function durationOf({ times }: EventSequence): number {
  return times[times.length - 1] - times[0];
}

function medianOf(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}
