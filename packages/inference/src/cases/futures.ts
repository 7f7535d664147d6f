import type { Random } from "@aftershock/base";
import { allRows, drawNext, type Model } from "@aftershock/process";
import type { History } from "../prediction/histories";
import { type CaseFuture, type Course, MOST_CASE_EVENTS } from "./stages/course";
import { EvenDraws } from "./stages/even-draws";

/** Simulates the rest of a case `count` times, given that it is open. Events after the horizon are left out. */
export type FutureSource = (history: History, count: number, random: Random, horizon?: number) => CaseFuture[];

/** Very long cases get fewer futures, so that each draws about this many events at most. */
const MOST_DRAWN_EVENTS = 100_000;
const FEWEST_FUTURES = 50;

export function futuresOfStages(course: Course): FutureSource {
  return ({ events, elapsed }, count, random, horizon) => {
    const start = course.stateOf(events);
    const state = start.slice();
    const settings = { elapsed, horizon };
    const draws = new EvenDraws(random);
    const futures: CaseFuture[] = [];
    for (let drawn = 0; futures.length < count && (drawn < MOST_DRAWN_EVENTS || futures.length < FEWEST_FUTURES); ) {
      state.set(start);
      draws.beginRun();
      const future = course.drawFuture(state, settings, draws);
      futures.push(future);
      drawn += future.events;
    }
    return futures;
  };
}

export function futuresOfModel(model: Model): FutureSource {
  return ({ events, elapsed }, count, random, horizon = Infinity) => {
    const lastMark = events.marks.at(-1) ?? -1;
    const futures = Array.from({ length: count }, () => ({ duration: 0, events: 0, lastMark, hasEnded: true }));
    const paths = model.process.branch(events, count);
    try {
      let going = futures;
      for (let step = 0; step < MOST_CASE_EVENTS && going.length > 0; step++) {
        const law = paths.law();
        const quiet = step === 0 ? elapsed : 0;
        const from = { rows: allRows(going.length), waits: new Float64Array(going.length).fill(quiet) };
        const limits = Float64Array.from(going, ({ duration }) => horizon - duration);
        const { queries, ...drawn } = drawNext((step === 0 && law.ending?.open) || law, from, limits, random, model);
        if (queries.length > 0 && queries.length < going.length) paths.keep(queries);
        going = Array.from(queries, (query) => going[query]);
        for (const [path, future] of going.entries()) {
          future.duration += drawn.waits[path] - quiet;
          future.lastMark = drawn.marks[path];
          future.events++;
        }
        if (going.length > 0) paths.advance(drawn);
      }
      for (const future of going) future.hasEnded = false;
      return futures;
    } finally {
      paths.dispose();
    }
  };
}
