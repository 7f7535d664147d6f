import type { Random } from "@aftershock/base";
import { choleskyFactor, choleskySolver, dot, drawGamma, submatrix, sum } from "@aftershock/numerics";
import type { PointProcess } from "@aftershock/process";
import { FLAT_CALENDAR } from "@aftershock/process/calendar";
import { type EventDetails, type ProcessState, stateProcess } from "../state-process";
import { holdStable, type Ladder } from "./ladder";
import { MarkMixture } from "./mark-mixture";
import { exposureOver, type ModelCalendar } from "./stored-calendar";

export interface CalendarHawkesModel extends ModelCalendar {
  ladder: Ladder;
  weights: Float64Array;
  /** Each rung's integral over the training data, and the information that those held on the weights. */
  masses: Float64Array;
  information: Float64Array;
  markCounts: Float64Array;
}

export function calendarHawkesProcess(model: CalendarHawkesModel): PointProcess {
  const { ladder, weights, markCounts, cycles } = model;
  const events = sum(markCounts);
  const shares = markCounts.map((count) => count / events);
  const marks = MarkMixture.from(shares);
  const rules = { ...model, drawWeights: weightSampler(model) };
  const shareOf = (wanted: (rung: number) => boolean): number =>
    sum(weights.filter((_, rung) => rung > 0 && wanted(rung)));
  return stateProcess({
    markCount: markCounts.length,
    begin: (time) => new CalendarHawkesState(rules, time, weights, ladder.begin(), marks),
    closedForms: (_, states) => ({
      // The marks' chances stay the same until the next event, and the survival is smooth where the calendar jumps.
      tail: ({ rows, waits }) => {
        const tails = new Float64Array(rows.length * shares.length);
        for (const [query, row] of rows.entries()) {
          const state = states[row] as CalendarHawkesState;
          const survival = Math.exp(-state.compensator(waits[query]));
          for (const [mark, chance] of state.marks.chances.entries())
            tails[query * shares.length + mark] = chance * survival;
        }
        return tails;
      },
    }),
    parameters: {
      meanRate: ladder.rate,
      cycles: cycles.join(", ") || "none",
      backgroundShare: weights[0],
      levelShare: shareOf((rung) => ladder.isLevel(rung)),
      burstShare: shareOf((rung) => !ladder.isLevel(rung)),
      memories: [...ladder.memories.subarray(1)],
      weights: [...weights.subarray(1)],
    },
  });
}

/** Draws weights from the normal approximation to their posterior. Those that were fitted as 0 stay so. */
function weightSampler({ weights, masses, information }: CalendarHawkesModel): (random: Random) => Float64Array {
  const free = [...weights.keys()].filter((rung) => weights[rung] > 0);
  const matrix = submatrix(information, free);
  const factor = choleskyFactor(matrix);
  const solve = choleskySolver(matrix);
  return (random) => {
    const normals = Float64Array.from(free, () => random.normal());
    const shifts = solve(
      free.map((_, row) => dot(factor.subarray(row * free.length, (row + 1) * free.length), normals)),
    );
    const drawn = weights.slice();
    for (const [index, rung] of free.entries()) drawn[rung] += shifts[index];
    // The data fix the mean rate far better than its parts, so raising a part to its bound must leave that as drawn.
    const bounded = drawn.map((weight, rung) => Math.max(weight, 0.01 * weights[rung]));
    const scale = Math.max(dot(masses, drawn), 0.1 * dot(masses, weights)) / dot(masses, bounded);
    return holdStable(bounded.map((weight) => weight * scale));
  };
}

class CalendarHawkesState implements ProcessState {
  constructor(
    private readonly model: CalendarHawkesModel & { drawWeights(random: Random): Float64Array },
    private readonly time: number,
    private readonly weights: Float64Array,
    private readonly rates: Float64Array,
    readonly marks: MarkMixture,
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { model, weights, rates } = this;
    const exposure = exposureOver(model, this.time, wait);
    let total = weights[0] * rates[0];
    for (let rung = 1; rung < rates.length; rung++) {
      if (weights[rung] > 0) total += weights[rung] * rates[rung] * Math.exp(-exposure / model.ladder.memories[rung]);
    }
    total *= model.calendar.rateAt(this.time + wait);
    const { chances } = this.marks;
    for (let mark = 0; mark < chances.length; mark++) out[offset + mark] = total * chances[mark];
  }

  compensator(wait: number): number {
    const { model, weights, rates } = this;
    const exposure = exposureOver(model, this.time, wait);
    let total = 0;
    for (let rung = 0; rung < rates.length; rung++) {
      if (weights[rung] > 0) total += weights[rung] * rates[rung] * model.ladder.mass(rung, exposure);
    }
    return total;
  }

  /** The rungs are independent until an event comes, so the wait is the soonest of their first. */
  sampleWait(random: Random): number {
    const { model, weights, rates, time } = this;
    let exposure = random.exponential() / (weights[0] * rates[0]);
    for (let rung = 1; rung < rates.length; rung++) {
      const memory = model.ladder.memories[rung];
      const mass = weights[rung] * rates[rung] * memory;
      const share = mass > 1e-12 ? random.exponential() / mass : 1;
      if (share < 1) exposure = Math.min(exposure, -memory * Math.log1p(-share));
    }
    const { calendar } = model;
    return calendar === FLAT_CALENDAR
      ? exposure
      : Math.max(0, calendar.timeAt(calendar.exposureAt(time) + exposure) - time);
  }

  after(wait: number, mark: number, details?: EventDetails): ProcessState {
    const { model, time } = this;
    const rates = this.rates.slice();
    // A moved event is weighed by the calendar at its true time.
    model.ladder.fade(rates, exposureOver(model, time - (details?.movedBy ?? 0), wait));
    model.ladder.excite(rates);
    return new CalendarHawkesState(model, time + wait, this.weights, rates, this.marks.after(mark));
  }

  withDrawnRates(random: Random): ProcessState {
    const { ladder, markCounts, drawWeights } = this.model;
    // A level is a count of the events that it remembers, and as unsure as that.
    const rates = this.rates.map((rate, rung) => {
      const events = 2 * rate * ladder.memories[rung];
      return rung > 0 && ladder.isLevel(rung) && events > 0 ? (rate * drawGamma(events, random)) / events : rate;
    });
    const counts = markCounts.map((count) => drawGamma(count, random));
    const total = sum(counts);
    const marks = this.marks.withUsual(counts.map((count) => count / total));
    return new CalendarHawkesState(this.model, this.time, drawWeights(random), rates, marks);
  }
}
