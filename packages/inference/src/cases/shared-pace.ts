import type { Standing } from "./standing";

const PAST_WINDOWS = 26;
const WIDEST = 0.7;

/**
 * How much the pace of all cases together varies from one stretch of time to the next, as the standard deviation of its
 * log. In each recent stretch, the cases that were waiting at its start moved on more or less often than chance allows.
 */
export function paceSpread({ cases, course, at }: Standing, horizon: number): number {
  const moved = new Float64Array(PAST_WINDOWS);
  const expected = new Float64Array(PAST_WINDOWS);
  for (const { events, open, from } of cases) {
    const { times } = events;
    for (let seen = 1; seen <= times.length; seen++) {
      const isLast = seen === times.length;
      const began = times[seen - 1];
      const until = isLast ? from : times[seen];
      if (isLast && open < 0.5) continue;
      const last = Math.min(PAST_WINDOWS, Math.floor((at - began) / horizon));
      for (let back = Math.floor((at - until) / horizon) + 1; back <= last; back++) {
        const start = at - back * horizon;
        const state = course.stateOf(events, seen);
        const stop = Math.min(until, start + horizon);
        expected[back - 1] += course.compensator(state, stop - began) - course.compensator(state, start - began);
        if (!isLast && until === stop) moved[back - 1]++;
      }
    }
  }
  let excess = 0;
  let squares = 0;
  for (const [window, usual] of expected.entries()) {
    excess += (moved[window] - usual) ** 2 - usual;
    squares += usual ** 2;
  }
  return excess > 0 && squares > 0 ? Math.min(WIDEST, Math.sqrt(Math.log1p(excess / squares))) : 0;
}
