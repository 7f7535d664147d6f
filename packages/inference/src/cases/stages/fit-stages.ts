import { InputError, listNames } from "@aftershock/base";
import {
  arriveOverTime,
  countEvents,
  countMarks,
  type EventLog,
  type EventSequence,
  marksThatComeLast,
  sortedGaps,
} from "@aftershock/events";
import { quantileOfSorted } from "@aftershock/numerics";
import type { Stages } from "@aftershock/process";
import { checkEndsRequest } from "../../fitting/fit-request";
import { areSilencesKnown, observeCases } from "../observation";
import { FEATURE } from "./case-state";
import { caseRows, fitTrees, type StageFrame } from "./stage-fit";
import { measureWeek } from "./working-week";

const FEWEST_CASES = 5;
/** Larger logs are thinned to about this many events, case by case. */
const MOST_EVENTS = 100_000;
const LONG_GAP = 0.999;
const MOST_KINDS = 32;
/** A mark may be a closing one if it is last this often. With no silences to judge by, it must nearly always be. */
const LAST_SHARE = { possible: 0.5, sure: 0.9 };
/** The gains in log-likelihood at which cases are taken to end after any mark, and to keep to a working week. */
const LEAST_GAIN = { anyMark: 8, week: 150 };

/**
 * Learns how cases proceed and end, from a log whose ties are spread. With no `closingMarks` it finds whether there
 * are any. Throws an `InputError` if a named mark is not in the data, or there are too few cases.
 */
export function fitStages(whole: EventLog, closingMarks: string[] = []): Stages {
  const begun = whole.sequences.filter(({ times }) => times.length > 0);
  checkCases(begun.length, countEvents(whole));
  checkEndsRequest({ closingMarks }, whole);
  const named = closingMarks.map((mark) => whole.marks.indexOf(mark));
  const candidates = named.length > 0 ? [...new Set(named)] : marksThatComeLast(whole, LAST_SHARE.possible);
  if (named.length > 0 && !begun.some(({ marks }) => named.includes(marks[marks.length - 1]))) {
    throw new InputError(`No case stops at ${listNames(closingMarks)}. Name the mark of a case's last event.`);
  }
  const isJudged = areSilencesKnown(whole, candidates);
  const isSure = named.length > 0 || isJudged || marksThatComeLast(whole, LAST_SHARE.sure).length > 0;
  const closing = isSure ? candidates : [];

  const stride = Math.ceil(countEvents(whole) / MOST_EVENTS);
  const observed = observeCases({ ...whole, sequences: begun }, closing).sequences;
  const cases = observed.length < 100 * stride ? observed : observed.filter((_, index) => index % stride === 0);
  const markCounts = countMarks(whole);
  const openings = markCounts.map(() => 0);
  for (const { marks } of begun) openings[marks[0]]++;
  let frame: StageFrame = { closing, kinds: kindsOf(markCounts, closing), markCounts, openings };
  const rows = caseRows(cases, frame.kinds, whole.unobserved);
  if (rows.nextMarks.every((mark) => mark < 0)) throw new InputError("No wait between two events was observed whole.");

  const scoreOf = (tried: StageFrame): number => fitTrees(rows, tried, whole.clock, [FEATURE.kind]).logLikelihood;
  const preferred = (other: StageFrame, leastGain: number): StageFrame =>
    scoreOf(other) > scoreOf(frame) + leastGain ? other : frame;
  const week = measureWeek(cases, whole.clock);
  if (week) frame = preferred({ ...frame, week }, LEAST_GAIN.week);
  if (named.length === 0 && closing.length > 0 && isJudged && mayBeAbandoned(cases, closing)) {
    frame = preferred({ ...frame, closing: [] }, LEAST_GAIN.anyMark);
  }
  const features = Object.values(FEATURE).filter((feature) => feature !== FEATURE.time || arriveOverTime(whole));
  return fitTrees(rows, frame, whole.clock, features).stages;
}

/** Whether several cases stop short of a closing mark, and have been silent for longer than nearly any gap. */
function mayBeAbandoned(cases: EventSequence[], closing: number[]): boolean {
  const longGap = quantileOfSorted(sortedGaps(cases), LONG_GAP);
  const isStale = ({ times, marks, window }: EventSequence): boolean =>
    !closing.includes(marks[marks.length - 1]) && (window?.end ?? -Infinity) - times[times.length - 1] > longGap;
  return cases.filter(isStale).length > 1;
}

function checkCases(cases: number, events: number): void {
  if (cases < FEWEST_CASES) {
    throw new InputError(
      `To learn how cases end takes at least ${FEWEST_CASES} of them, and there are ${cases} to learn from. ` +
        "Name the column that identifies a case with --sequence.",
    );
  }
  if (events === cases) {
    throw new InputError("Every sequence has one event, so none shows how a case proceeds. Check the sequence column.");
  }
}

/** Closing marks and the commonest others are each a kind of their own. */
function kindsOf(markCounts: number[], closing: number[]): number[] {
  const priority = (mark: number): number => (closing.includes(mark) ? Number.MAX_SAFE_INTEGER : markCounts[mark]);
  const kinds = markCounts.map(() => 0);
  for (const [rank, mark] of [...markCounts.keys()].sort((a, b) => priority(b) - priority(a)).entries()) {
    kinds[mark] = Math.min(rank, MOST_KINDS - 1);
  }
  return kinds;
}
