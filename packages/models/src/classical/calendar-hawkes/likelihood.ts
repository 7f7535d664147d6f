import { type EventLog, scoredSpan } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import { originOf } from "@aftershock/process";
import { countScored } from "../training-counts";
import type { Ladder } from "./ladder";
import { MarkMixture } from "./mark-mixture";
import { type ModelCalendar, observedExposure } from "./stored-calendar";

/** All that the likelihood needs of a log. It is linear in the weights inside each logarithm, and so concave. */
export interface RungSums {
  events: number;
  /** Each rung's rate at each scored event, in mean rates: [events, rungs]. */
  rates: Float64Array;
  /** Each rung's integral over the scored time. */
  masses: Float64Array;
  /** The part of the log-likelihood that does not depend on the weights: the calendar's, the marks' and the unit's. */
  constant: number;
}

/** One pass over the events. */
export function sumRungs(log: EventLog, ladder: Ladder, model: ModelCalendar, shares: Float64Array): RungSums {
  const rungs = ladder.memories.length;
  const { events } = countScored(log);
  const sums = { events, rates: new Float64Array(events * rungs), masses: new Float64Array(rungs), constant: 0 };
  const fresh = MarkMixture.from(shares);
  let row = 0;
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const rates = ladder.begin();
    let marks = fresh;
    let time = originOf(sequence);
    const pass = (until: number, isScored: boolean): void => {
      const exposure = observedExposure(model, log.unobserved ?? [], time, until - time);
      for (let rung = 0; isScored && rung < rungs; rung++)
        sums.masses[rung] += rates[rung] * ladder.mass(rung, exposure);
      ladder.fade(rates, exposure);
      time = until;
    };
    for (let event = 0; event <= sequence.times.length; event++) {
      if (event === span.first) pass(Math.max(time, span.start), false);
      pass(sequence.times[event] ?? Math.max(time, span.end), event >= span.first);
      if (event === sequence.times.length) break;
      if (event >= span.first) {
        for (let rung = 0; rung < rungs; rung++) sums.rates[row++] = rates[rung] / ladder.rate;
        sums.constant += Math.log(ladder.rate * model.calendar.rateAt(time) * marks.chances[sequence.marks[event]]);
      }
      ladder.excite(rates);
      marks = marks.after(sequence.marks[event]);
    }
  }
  return sums;
}

/** The log-likelihood without its constant. Its gradient is added to `gradient`, and its information to `information`. */
export function rungLikelihood(
  { rates, masses }: RungSums,
  weights: Float64Array,
  gradient?: Float64Array,
  information?: Float64Array,
): number {
  const rungs = weights.length;
  let value = -dot(masses, weights);
  for (let rung = 0; gradient && rung < rungs; rung++) gradient[rung] -= masses[rung];
  for (let row = 0; row < rates.length; row += rungs) {
    let intensity = 0;
    for (let rung = 0; rung < rungs; rung++) intensity += weights[rung] * rates[row + rung];
    value += Math.log(intensity);
    const inverse = 1 / intensity;
    for (let rung = 0; gradient && rung < rungs; rung++) gradient[rung] += rates[row + rung] * inverse;
    for (let rung = 0; information && rung < rungs; rung++) {
      const scaled = rates[row + rung] * inverse * inverse;
      for (let other = 0; other <= rung; other++) information[rung * rungs + other] += scaled * rates[row + other];
    }
  }
  return value;
}
