import { type CovariateTable, countBefore, isGiven, type TimeSpan } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import { type Calendar, FLAT_CALENDAR } from "../calendar/calendar";
import type { CovariateTerm } from "../input-terms";
import { codeRows } from "./terms";

/** The logarithm of the factor is `offset` plus the coded terms times `coefficients`. */
export interface Coefficients {
  coefficients: number[];
  /** Makes the factor average 1 over the training time. */
  offset: number;
}

/** Far beyond any real effect, and far within what a float can hold. */
const LARGEST_LOG_FACTOR = 15;
const MOST_COPIES = 10;

/** What covariates multiply a rate by: a step function of time, which is 1 where the table says nothing. */
export class RateFactor {
  private readonly edges: Float64Array;
  /** Before the first edge, and from each edge on. */
  private readonly factors: Float64Array;
  private readonly flat: Calendar;

  constructor(table: CovariateTable, terms: CovariateTerm[], { coefficients, offset }: Coefficients) {
    const coded = codeRows(terms, table);
    const weights = Float64Array.from(coefficients);
    const factors = table.starts.map((_, row) => {
      const values = coded.subarray(row * terms.length, (row + 1) * terms.length);
      const logFactor = isGiven(table, row) ? offset + dot(weights, values) : 0;
      return Math.exp(Math.max(-LARGEST_LOG_FACTOR, Math.min(LARGEST_LOG_FACTOR, logFactor)));
    });
    const ends = !table.holdsOn;
    this.edges = new Float64Array(factors.length + Number(ends)).fill(table.end);
    this.edges.set(table.starts);
    this.factors = new Float64Array(this.edges.length + 1).fill(1);
    this.factors.set(factors, 1);
    this.flat = this.onCalendar(FLAT_CALENDAR);
  }

  at(time: number): number {
    return this.factors[countBefore(this.edges, time, true)];
  }

  /** Its integral over (time, time + wait]. */
  over(time: number, wait: number): number {
    const piece = countBefore(this.edges, time, true);
    if (!(time + wait > this.edges[piece])) return this.factors[piece] * wait;
    return this.flat.exposureAt(time + wait) - this.flat.exposureAt(time);
  }

  /** Its integral over some spans. */
  during(spans: TimeSpan[]): number {
    return spans.reduce((total, { start, end }) => total + this.over(start, end - start), 0);
  }

  /** The wait over which its integral is `exposure`. */
  waitFor(time: number, exposure: number): number {
    const piece = countBefore(this.edges, time, true);
    const wait = exposure / this.factors[piece];
    if (!(time + wait > this.edges[piece])) return wait;
    return Math.max(0, this.flat.timeAt(this.flat.exposureAt(time) + exposure) - time);
  }

  /** Its values from `time` on, each with the wait at which it ends. The last never does. */
  *stepsAfter(time: number): Generator<{ until: number; factor: number }> {
    for (let piece = countBefore(this.edges, time, true); piece < this.factors.length; piece++) {
      yield { until: (this.edges[piece] ?? Infinity) - time, factor: this.factors[piece] };
    }
  }

  /** The times in (start, end] at which it changes, with its fall at each. */
  changesIn(start: number, end: number): { time: number; fall: number }[] {
    const { edges, factors } = this;
    const first = countBefore(edges, start, true);
    return Array.from(edges.subarray(first, countBefore(edges, end, true)), (time, index) => ({
      time,
      fall: factors[first + index] - factors[first + index + 1],
    })).filter(({ fall }) => fall !== 0);
  }

  /** Visits the stretches of (time, time + wait] in which it stays the same. */
  eachPiece(time: number, wait: number, visit: (start: number, length: number, factor: number) => void): void {
    let start = time;
    let piece = countBefore(this.edges, time, true);
    for (; this.edges[piece] < time + wait; start = this.edges[piece++]) {
      visit(start, this.edges[piece] - start, this.factors[piece]);
    }
    visit(start, wait - (start - time), this.factors[piece]);
  }

  /** A calendar whose time also runs faster by this factor. */
  onCalendar(base: Calendar): Calendar {
    const { edges, factors } = this;
    if (edges.length === 0) return base;
    const inBase = edges.map((edge) => base.exposureAt(edge));
    const stretched = new Float64Array(edges.length);
    for (let edge = 1; edge < edges.length; edge++) {
      stretched[edge] = stretched[edge - 1] + factors[edge] * (inBase[edge] - inBase[edge - 1]);
    }
    return {
      rateAt: (time) => this.at(time) * base.rateAt(time),
      exposureAt: (time) => {
        const piece = countBefore(edges, time, true);
        const edge = Math.max(0, piece - 1);
        return stretched[edge] + factors[piece] * (base.exposureAt(time) - inBase[edge]);
      },
      timeAt: (exposure) => {
        const piece = countBefore(stretched, exposure, true);
        const edge = Math.max(0, piece - 1);
        return base.timeAt(inBase[edge] + (exposure - stretched[edge]) / factors[piece]);
      },
    };
  }

  /** About the events that would have come under a factor of 1: each is repeated or dropped, by systematic sampling. */
  undo(times: Float64Array): Float64Array {
    const kept: number[] = [];
    let owed = 0.5;
    for (const time of times) {
      for (owed += Math.min(1 / this.at(time), MOST_COPIES); owed >= 1; owed--) kept.push(time);
    }
    return Float64Array.from(kept);
  }
}
