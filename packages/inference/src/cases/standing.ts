import {
  countBefore,
  detectResolution,
  type EventLog,
  lastObserved,
  sliceEvents,
  spreadTies,
} from "@aftershock/events";
import { allRows, checkTimeUnit, type Model, prepareLog } from "@aftershock/process";
import { endOfStep } from "../data-forecast/end-of-step";
import type { History } from "../prediction/histories";
import { hasTrueWindows, observeCases } from "./observation";
import { Course } from "./stages/course";
import { fitStages } from "./stages/fit-stages";

/** A case at the moment from which it is looked at. */
export interface StandingCase extends History {
  /** The chance that it has not ended. */
  open: number;
}

/** All that had begun by some time, and how cases go on. It knows nothing of what came later. */
export interface Standing {
  at: number;
  /** The marks that its cases index. */
  marks: string[];
  course: Course;
  cases: StandingCase[];
  warnings: string[];
}

/** A case that is open with a smaller chance than this has surely ended. */
export const SURELY_ENDED = 1e-4;

/** The cases at `at`, by default the end of the data. With no model, their course is learned from what had come by then. */
export function standingAt(
  data: EventLog,
  { at, closingMarks }: { at?: number; closingMarks?: string[] },
  model?: Model,
): Standing {
  const end = lastObserved(data);
  const known = knownAt(data, at);
  if (model) checkTimeUnit(model, data);
  const { log, warnings } = model ? prepareLog(model, known, true) : { log: spreadTies(known), warnings: [] };
  const course = new Course(model?.ends?.stages ?? fitStages(log, closingMarks), model?.clock ?? log.clock);
  const hasWindows = hasTrueWindows(log);
  const cases = observeCases(log, course.stages.closing).sequences.map((events): StandingCase => {
    const lastEvent = events.times[events.times.length - 1];
    const watched = events.window?.end;
    const until = watched !== undefined && (!hasWindows || watched >= end) ? (at ?? end) : watched;
    const elapsed = Math.max(0, (until ?? lastEvent) - lastEvent);
    const open = course.chanceOpenAfter(course.stateOf(events), until === undefined ? Infinity : elapsed);
    return { events, lastEvent, from: until ?? lastEvent, elapsed, open };
  });
  if (model) judgeByModel(model, cases);
  return { at: at ?? end, marks: log.marks, course, cases, warnings };
}

/** A date with no time of day stands for all of that day, so to stand at it is to stand at its end. Likewise an hour. */
export function standpointOf(data: EventLog, at: number): number {
  const { step, rounded } = detectResolution(data);
  return rounded ? endOfStep(at, step, data.clock) : at;
}

/** The cases that had begun by `at`, each watched until then at most. */
export function knownAt(data: EventLog, at?: number): EventLog {
  if (at === undefined) return data;
  const hasWindows = hasTrueWindows(data);
  const sequences = data.sequences.flatMap((sequence) => {
    const seen = countBefore(sequence.times, at, true);
    const end = Math.min(at, (hasWindows ? sequence.window?.end : undefined) ?? at);
    return seen > 0 ? { ...sliceEvents(sequence, 0, seen), window: { end } } : [];
  });
  return { ...data, sequences };
}

/** The cases that are in doubt get the model's own chance of being open, as a prediction gives it. */
function judgeByModel({ process }: Model, cases: StandingCase[]): void {
  const doubtful = cases.filter(({ open }) => open > SURELY_ENDED && open < 1);
  if (doubtful.length === 0) return;
  const sequences = doubtful.map(({ events }) => events);
  const lengths = sequences.map(({ times }) => times.length);
  for (const { sequence, law } of process.read(sequences, lengths)) {
    const waits = Float64Array.from(sequence, (index) => doubtful[index].elapsed);
    law.ending?.chancesOpen({ rows: allRows(law.size), waits }).forEach((chance, row) => {
      doubtful[sequence[row]].open = chance;
    });
  }
}
