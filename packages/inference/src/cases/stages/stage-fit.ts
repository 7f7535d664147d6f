import { Random } from "@aftershock/base";
import type { Clock, EventSequence, TimeSpan } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { Stages } from "@aftershock/process";
import { touchesSpans } from "../../data-forecast/pooled-stream";
import { type CaseState, FEATURE, stateAfter } from "./case-state";
import { Course } from "./course";
import { endingLeaves } from "./ending-leaves";
import { growTree, refitTree, type SplitChoices, splitChoices } from "./tree";
import { chooseBands, waitingLeaves } from "./waiting-leaves";
import { WorkingWeek } from "./working-week";

/** Cases as rows, one for each event: its case's state, and the wait that followed. */
export interface CaseRows {
  states: CaseState[];
  /** After a last event, the silence until observation stopped, or NaN where that is not known. */
  waits: Float64Array;
  /** The mark that ended the wait, or else `SILENT` or `LOST`. */
  nextMarks: Int32Array;
  choices: SplitChoices[];
}

/** What is settled before the trees are grown. */
export type StageFrame = Omit<Stages, "bands" | "ending" | "waiting">;

/** What follows a case's last event, and a wait that runs into unobserved time. */
const SILENT = -1;
const LOST = -2;
const GROWTHS = 3;
const MOST_STEPS = 40;
/** EM stops once a step moves the expected number of open cases by less than this share of all cases. */
const SETTLED = 2e-5;
const MOST_TRIES = 1000;

/** Each case's `window.end` is when its observation stopped. A wait is cut where unobserved time begins. */
export function caseRows(cases: EventSequence[], kinds: number[], unobserved: TimeSpan[] = []): CaseRows {
  const states: CaseState[] = [];
  const waits: number[] = [];
  const nextMarks: number[] = [];
  for (const sequence of cases) {
    const { times, marks, window } = sequence;
    for (let seen = 1; seen <= times.length; seen++) {
      const time = times[seen - 1];
      const isLast = seen === times.length;
      const until = isLast ? (window?.end ?? Number.NaN) : times[seen];
      const hole = unobserved.find((span) => touchesSpans([span], time, until));
      states.push(stateAfter(sequence, seen, kinds));
      waits.push(Math.max(0, (hole?.start ?? until) - time));
      const next = hole ? LOST : marks[seen];
      nextMarks.push(isLast ? SILENT : next);
    }
  }
  const features = [FEATURE.kind, FEATURE.earlierKind, FEATURE.events, FEATURE.gap, FEATURE.age, FEATURE.time];
  const choices = features.map((feature) => splitChoices(states, feature));
  return { states, waits: Float64Array.from(waits), nextMarks: Int32Array.from(nextMarks), choices };
}

/**
 * Fits the two trees by EM, where what is hidden is whether each silent case is still open. The likelihood is that of
 * the waits and the ends, without the marks. `features` are those that the trees may split.
 */
export function fitTrees(
  rows: CaseRows,
  frame: StageFrame,
  clock: Clock,
  features: number[],
): { stages: Stages; logLikelihood: number } {
  const { states, nextMarks } = rows;
  const { kinds, closing } = frame;
  const all = Int32Array.from(states.keys());
  const silent = all.filter((row) => nextMarks[row] === SILENT);
  const closable = all.filter((row) => closing.length === 0 || closing.includes(states[row][FEATURE.mark]));
  const week = new WorkingWeek(clock, frame.week);
  const silences = rows.waits.map((wait) => wait || 0);
  const workOf = (wait: number, row: number): number => week.workIn(states[row][FEATURE.time], wait);
  let waits = silences.map(workOf);
  const bands = chooseBands(waits.filter((_, row) => nextMarks[row] >= 0).sort());
  const nextKinds = nextMarks.map((mark) => kinds[mark] ?? -1);
  const kindCount = Math.max(...kinds) + 1;
  const choices = rows.choices.filter(({ feature }) => features.includes(feature));
  // Late cases have had no time to show their ends, so a chance of ending that followed the date would be adrift.
  const endingChoices = choices.filter(({ feature }) => feature !== FEATURE.time);

  // At first a silent case is open only if it cannot have ended.
  const weights = new Float64Array(states.length).fill(1);
  for (const row of closable) if (nextMarks[row] === SILENT) weights[row] = 0;
  const ending = endingLeaves(weights);
  let course: Course | undefined;
  for (let growth = 0; growth < GROWTHS; growth++) {
    if (course && rows.waits.some(Number.isNaN)) waits = imputeSilences(rows, silences, weights, course).map(workOf);
    const waiting = waitingLeaves({ waits, nextKinds, weights }, bands, kindCount);
    const atGrowth = sum(weights);
    let trees = {
      ending: growTree(ending, states, closable, growth === 0 ? endingChoices.slice(0, 1) : endingChoices),
      waiting: growTree(waiting, states, all, growth === 0 ? choices.slice(0, 1) : choices),
    };
    for (let step = 0; step < MOST_STEPS; step++) {
      course = new Course({ ...frame, bands, ...trees }, clock);
      const before = sum(weights);
      for (const row of silent) weights[row] = course.chanceOpenAfter(states[row], silenceOf(rows, row));
      if (Math.abs(sum(weights) - before) < SETTLED * silent.length) break;
      trees = {
        ending: refitTree(ending, states, closable, trees.ending),
        waiting: refitTree(waiting, states, all, trees.waiting),
      };
    }
    if (growth > 0 && Math.abs(sum(weights) - atGrowth) < 1 && !rows.waits.some(Number.isNaN)) break;
  }
  if (!course) throw new Error("The stages were never grown.");
  return { stages: course.stages, logLikelihood: logLikelihoodOf(rows, course) };
}

/** Where a silence is not known, the last mark alone says whether the case has ended. */
function silenceOf({ waits }: CaseRows, row: number): number {
  return Number.isNaN(waits[row]) ? Infinity : waits[row];
}

/** Supposes that observation stops at a constant rate, and draws each open case's silence given that it came first. */
function imputeSilences(rows: CaseRows, waits: Float64Array, weights: Float64Array, course: Course): Float64Array {
  const open = [...waits.keys()].filter((row) => Number.isNaN(rows.waits[row]) && weights[row] === 1);
  const rate = open.length / sum(waits);
  const random = new Random(0);
  for (const row of open) waits[row] = drawSilence(course, rows.states[row], rate, random);
  return waits;
}

/** The time at which observation stopped, at `rate`, given that the case's next event had not come by then. */
export function drawSilence(course: Course, state: CaseState, rate: number, random: Random): number {
  for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
    const silence = random.exponential() / rate;
    if (silence < course.drawWait(state, random)) return silence;
  }
  return 0;
}

function logLikelihoodOf({ states, waits, nextMarks }: CaseRows, course: Course): number {
  return states.reduce((total, state, row) => {
    if (Number.isNaN(waits[row])) return total;
    const ending = course.chanceOfEnding(state);
    if (nextMarks[row] >= 0) return total + Math.log1p(-ending) + course.logDensity(state, waits[row]);
    const compensator = course.compensator(state, waits[row]);
    if (ending === 0 || nextMarks[row] === LOST) return total + Math.log1p(-ending) - compensator;
    return total + Math.log(ending + (1 - ending) * Math.exp(-compensator));
  }, 0);
}
