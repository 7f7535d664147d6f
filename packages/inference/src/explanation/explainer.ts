import { checkNumber, checkWholeNumber, InputError, type JobControl, pacer } from "@aftershock/base";
import type { EventLog, EventSequence } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { checkTimeUnit, endOf, type Instants, originOf, type Pace } from "@aftershock/process";
import { findSequences } from "../prediction/histories";
import { choosePoints } from "../prediction/intensity-curve";
import type {
  Attribution,
  Coupling,
  EventPlace,
  ExplainedCurve,
  ExplainedEvent,
  ExplainedRange,
  GroupInfluence,
  GroupRequest,
  Influence,
  RangeRequest,
} from "./results";
import { abandonedWarnings, checkExplainable, eventsBetween, openStretch, type Stretch } from "./stretch";

export const EXPLANATION_LIMITS = { points: 10_000, curveValues: 200_000, coupledEvents: 64, sources: 200 } as const;
/** Lifetimes are found for this many events at a time, which bounds the memory. */
export const PIECE = 8192;

/** Answers questions about one range of one sequence. The cost depends on the range, not on the sequence's length. */
export class Explainer {
  readonly range: ExplainedRange;
  private readonly whole: EventSequence;
  /** The range holds the events [first, end). */
  private readonly first: number;
  private readonly end: number;
  private readonly pace: Pace;
  private opened?: Stretch;

  constructor(
    private readonly model: Model,
    private readonly data: EventLog,
    { sequence, from: since, to: until, limit }: RangeRequest = {},
    private readonly control: JobControl = {},
  ) {
    checkExplainable(model);
    checkTimeUnit(model, data);
    checkNumber("The start of the range", since);
    checkNumber("The end of the range", until);
    checkWholeNumber("The limit on events", limit, 1, Number.MAX_SAFE_INTEGER);
    const places = findSequences(data, sequence === undefined ? undefined : [sequence]);
    const whole = data.sequences[places.find((place) => data.sequences[place].times.length > 0) ?? places[0]];
    if (whole.times.length === 0) throw new InputError(`Sequence "${whole.id}" has no events to explain.`);
    const sequenceStart = originOf(whole);
    const sequenceEnd = endOf(whole);
    const from = Math.max(since ?? sequenceStart, sequenceStart);
    const asked = Math.min(until ?? sequenceEnd, sequenceEnd);
    if (from > asked) throw new InputError(`The range must end after it starts, and overlap sequence "${whole.id}".`);
    const [first, end] = eventsBetween(whole, from, asked);
    this.whole = whole;
    this.first = first;
    this.end = Math.min(end, first + (limit ?? end));
    this.pace = pacer(control.signal);
    const isNarrowed = this.end < end;
    const to = isNarrowed ? (whole.times[this.end - 1] + whole.times[this.end]) / 2 : asked;
    const extent = { sequenceStart, sequenceEnd, sequenceEvents: whole.times.length };
    this.range = { sequence: whole.id, clock: data.clock, marks: model.marks, from, to, isNarrowed, ...extent };
  }

  /** How many events the range holds. */
  get eventCount(): number {
    return this.end - this.first;
  }

  /** Each event of the range, with its influence to the end of the sequence. */
  async events(): Promise<{ events: ExplainedEvent[]; warnings: string[] }> {
    const width = this.model.marks.length;
    const step = this.model.process.memory === undefined ? Number.POSITIVE_INFINITY : PIECE;
    const events: ExplainedEvent[] = [];
    let abandoned = 0;
    for (let first = this.first; first < this.end; first += step) {
      const end = Math.min(first + step, this.end);
      const { particles, offset } = this.stretch(first, end);
      const lifetimes = await particles.lifetimes(first - offset, end - offset, this.pace);
      const ancestry = await particles.ancestry?.(first - offset, end - offset, this.pace);
      abandoned += lifetimes.abandoned;
      for (let row = 0; row < end - first; row++) {
        const [net, absolute] = [lifetimes.net, lifetimes.absolute].map((all) =>
          all.subarray(row * width, (row + 1) * width),
        );
        events.push({ ...this.place(first + row), ...influenceOf(net, absolute), ...ancestry?.[row] });
      }
      this.control.onProgress?.(end - this.first, this.end - this.first);
    }
    return { events, warnings: abandonedWarnings(this.model, abandoned, events.length) };
  }

  curve(points?: number): ExplainedCurve {
    const at = this.moments(points);
    return { times: [...at.times], intensity: this.byMark(this.stretch().particles.intensity(at)) };
  }

  /** Traced at the times of `curve(points)`. */
  async group(
    { events, marks, from = -Infinity, to = Infinity }: GroupRequest,
    points?: number,
  ): Promise<GroupInfluence> {
    for (const index of events ?? []) this.checkIndex(index);
    if (!(from <= to)) throw new InputError("The group's time range must end after it starts.");
    const unknownMark = marks?.find((mark) => !this.data.marks.includes(mark) && !this.model.marks.includes(mark));
    if (unknownMark !== undefined) throw new InputError(`There is no mark "${unknownMark}" to group by.`);
    const at = this.moments(points);
    const { particles, offset } = this.stretch();
    const chosen = events && new Set(events);
    const named = marks && new Set(marks);
    const [earliest, afterLatest] = eventsBetween(this.whole, from, to);
    const members: number[] = [];
    for (let index = Math.max(offset, earliest); index < Math.min(this.end, afterLatest); index++) {
      const mark = this.data.marks[this.whole.marks[index]];
      if ((chosen?.has(index) ?? true) && (named?.has(mark) ?? true)) members.push(index - offset);
    }
    const { particle, influence, cumulative, absolute } = await particles.trace(members, at, this.pace);
    return {
      size: members.length,
      ...influenceOf(cumulative.slice(-absolute.length), absolute),
      particle: this.byMark(particle),
      influence: this.byMark(influence),
      cumulativeInfluence: this.byMark(cumulative),
    };
  }

  /** For any event of the sequence, in the range or not. */
  attribution(index: number, most: number = EXPLANATION_LIMITS.sources): Attribution {
    this.checkIndex(index);
    const { particles, offset } = this.stretch(index, index + 1);
    const { intensity, baseline, influences } = particles.attribute(index - offset);
    const sources = [...influences.keys()]
      .filter((source) => Math.abs(influences[source]) > 1e-9 * Math.max(intensity, baseline))
      .sort((a, b) => Math.abs(influences[b]) - Math.abs(influences[a]))
      .slice(0, most)
      .map((source) => ({ ...this.place(offset + source), influence: influences[source] }));
    return { ...this.place(index), intensity, baseline, sources };
  }

  /** For events of the range. */
  async coupling(indices: number[]): Promise<Coupling> {
    const events = [...new Set(indices)].sort((a, b) => a - b);
    checkWholeNumber("The number of events to couple", events.length, 0, EXPLANATION_LIMITS.coupledEvents);
    for (const index of events) checkWholeNumber("The index of an event to couple", index, this.first, this.end - 1);
    if (events.length === 0) return { events: [], values: [] };
    const { particles, offset } = this.stretch(events[0], Math.max(...events) + 1);
    const values = await particles.coupling(
      events.map((index) => index - offset),
      this.pace,
    );
    return {
      events: events.map((index) => this.place(index)),
      values: events.map((_, row) => [...values.subarray(row * events.length, (row + 1) * events.length)]),
    };
  }

  /** The range's own stretch is kept, and serves for any events within it unless it is too long to hold. */
  private stretch(first = this.first, end = this.end): Stretch {
    const isOwn = first === this.first && end === this.end;
    const isWithin = first >= this.first && end <= this.end && this.end - this.first <= PIECE;
    if (!isOwn && !isWithin) return openStretch(this.model, this.data, this.whole, first, end);
    this.opened ??= openStretch(this.model, this.data, this.whole, this.first, this.end);
    return this.opened;
  }

  private moments(points = 1000): Instants {
    checkWholeNumber("The number of points", points, 2, EXPLANATION_LIMITS.points);
    const count = Math.max(2, Math.min(points, Math.floor(EXPLANATION_LIMITS.curveValues / this.model.marks.length)));
    const chosen = choosePoints(this.stretch().sequence.times, this.range.from, this.range.to, count);
    return { times: Float64Array.from(chosen, ({ time }) => time), seen: Int32Array.from(chosen, ({ seen }) => seen) };
  }

  private byMark(values: Float64Array): number[][] {
    const width = this.model.marks.length;
    return this.model.marks.map((_, mark) =>
      Array.from({ length: values.length / width }, (__, row) => values[row * width + mark]),
    );
  }

  private place(index: number): EventPlace {
    return { index, time: this.whole.times[index], mark: this.data.marks[this.whole.marks[index]] };
  }

  private checkIndex(index: number): void {
    checkWholeNumber(`The index of an event in sequence "${this.whole.id}"`, index, 0, this.whole.times.length - 1);
  }
}

function influenceOf(net: Float64Array, absolute: Float64Array): Influence {
  return { lifetimeInfluence: sum(absolute), netInfluence: sum(net), netInfluenceByMark: [...net] };
}
