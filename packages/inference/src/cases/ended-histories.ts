import { Random } from "@aftershock/base";
import { arriveOverTime, detectEnds, type EventLog, lastObserved } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import type { History } from "../prediction/histories";
import type { HistoryRequest } from "../prediction/results";
import { futuresOfStages } from "./futures";
import { hasTrueWindows } from "./observation";
import { Course } from "./stages/course";
import { knownAt, SURELY_ENDED, standingAt } from "./standing";

/** After an event that ends fewer cases than this, a silence is not taken for an end unless the user stands after it. */
const RARELY_ENDS = 0.01;
const FUTURES = 200;

/**
 * For a model with ends, flags the histories that have surely ended. Where no time to stand at is given and cases share a
 * clock, one that the silence up to the end of the data shows to have ended stands there, and not at its last event.
 */
export function markEnded(model: Model, data: EventLog, histories: History[], request: HistoryRequest): History[] {
  if (!model.ends) return histories;
  const course = new Course(model.ends.stages, model.clock);
  const isFree = request.at === undefined && request.elapsed === undefined;
  const end = isFree && arriveOverTime(data) && !hasTrueWindows(data) ? lastObserved(data) : -Infinity;
  return histories.map((history) => {
    const state = course.stateOf(history.events);
    const later = { ...history, from: end, elapsed: history.elapsed + end - history.from };
    const moves =
      end > history.from &&
      course.chanceOfEnding(state) > RARELY_ENDS &&
      course.chanceOpenAfter(state, later.elapsed) < 0.5;
    const standing = moves ? later : history;
    return { ...standing, hasEnded: course.chanceOpenAfter(state, standing.elapsed) < SURELY_ENDED };
  });
}

/**
 * Where the sequences plainly end, how many events each can expect over the horizon, by its id. With no `at`, each
 * stands `elapsed` after its last event. Undefined where they seem to go on.
 */
export function expectedCaseEvents(
  data: EventLog,
  { at, elapsed = 0, horizon }: HistoryRequest & { horizon: number },
): Map<string, number> | undefined {
  if (data.sequences.length < 2 || !detectEnds(knownAt(data, at))) return undefined;
  const { course, cases } = standingAt(data, { at });
  const source = futuresOfStages(course);
  return new Map(
    cases.map(({ open, ...history }) => {
      if (open < SURELY_ENDED) return [history.events.id, 0];
      const futures = source(at === undefined ? { ...history, elapsed } : history, FUTURES, new Random(0), horizon);
      return [history.events.id, open * mean(futures.map(({ events }) => events))];
    }),
  );
}
