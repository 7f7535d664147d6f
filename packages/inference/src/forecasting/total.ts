import { Random } from "@aftershock/base";
import {
  countBefore,
  type EventLog,
  type EventSequence,
  periodBoundaries,
  sliceEvents,
  UNIT_MILLISECONDS,
} from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { type ArrivalWindow, arrivalWindows, drawArrivals } from "./arrivals";
import { type Endings, findEndings } from "./endings";
import { attachObserved, countObserved, logRecordedUntil, markPlaces, type Observed } from "./observed";
import { PathCounter, summarisePaths } from "./path-counts";
import type { ForecastRequest, TotalForecast } from "./results";

/** One part's share of the total, as plain JSON. */
export interface TotalPart {
  from: number;
  boundaries?: number[];
  /** Pairs of a cell of [paths, periods, marks] and its count. */
  cells: number[];
  /** These are in the first part alone. */
  about?: Pick<TotalForecast, "newSequences" | "assumption">;
  observed?: Observed;
}

/** The most counts that are held for a total: paths × periods × marks. */
const MOST_CELLS = 2e7;
/** Keeps the random streams of the total apart from those of the sequences' paths. */
const STREAM = 2 ** 31;

/** Adds up the paths of several sequences with dates, path by path, from one origin. */
export class TotalCounter {
  readonly from: number;
  readonly warnings: string[] = [];
  private readonly boundaries?: number[];
  private readonly periodStarts: Float64Array;
  private readonly cells: Int32Array;
  private readonly recordedUntil: number;
  /** The chosen sequences, up to the origin. */
  private readonly known: EventSequence[];
  private readonly endings?: Endings;
  /** The chance of ending after each of the model's marks. */
  private readonly endingAfter: Float64Array;

  /** Undefined where a total has no meaning: with one sequence, with plain numbers, or with no common origin. */
  static of(data: EventLog, places: number[], { marks, ends }: Model, request: ForecastRequest, samples: number) {
    if (data.clock.kind !== "date" || places.length < 2 || request.elapsed !== undefined) return undefined;
    return new TotalCounter(data, places, marks, request, samples, UNIT_MILLISECONDS[data.clock.unit], Boolean(ends));
  }

  private constructor(
    private readonly data: EventLog,
    private readonly places: number[],
    private readonly marks: string[],
    private readonly request: ForecastRequest,
    private readonly samples: number,
    private readonly unit: number,
    /** Whether the paths end by themselves, as those of a model with ends do. */
    private readonly pathsEnd: boolean,
  ) {
    this.recordedUntil = logRecordedUntil(data);
    this.from = request.at ?? this.recordedUntil;
    this.boundaries = request.by && periodBoundaries(this.from, this.from + request.horizon, request.by, data.clock);
    this.periodStarts = Float64Array.from(this.boundaries?.slice(1, -1) ?? [], (time) => time - this.from);
    const cells = samples * (this.periodStarts.length + 1) * marks.length;
    this.cells = new Int32Array(cells > MOST_CELLS ? 0 : cells);
    if (this.isTooLarge) this.warnings.push("There is no total: take fewer samples or longer periods to get one.");
    this.known = places.map((place) => this.upToOrigin(data.sequences[place]));
    this.endings = pathsEnd
      ? undefined
      : findEndings(
          data.sequences.map((sequence) => this.upToOrigin(sequence)),
          data.marks.length,
          Math.min(this.from, this.recordedUntil),
        );
    this.endingAfter = this.endingsByModelMark();
  }

  get isTooLarge(): boolean {
    return this.cells.length === 0;
  }

  /** Which of a batch's paths of the `sequence`th chosen sequence count, and what to call with each of their events. */
  follow(sequence: number, firstPath: number, paths: number) {
    const random = new Random(this.request.seed ?? 0, STREAM, this.places[sequence], firstPath);
    const chance = this.chanceAlive(sequence);
    const alive = Array.from({ length: paths }, () => random.uniform() < chance);
    const onEvent = (path: number, offset: number, mark: number): void => {
      if (!alive[path]) return;
      this.add(firstPath + path, offset, mark, 1);
      if (this.endings && random.uniform() < this.endingAfter[mark]) alive[path] = false;
    };
    return { living: [...alive.keys()].filter((path) => alive[path]), onEvent };
  }

  /** What has been counted. The first part also draws the sequences that have yet to begin. */
  part(isFirst: boolean): TotalPart {
    const { from, boundaries, marks, data, request } = this;
    const about = isFirst ? this.addArrivals() : undefined;
    const cells: number[] = [];
    this.cells.forEach((count, cell) => {
      if (count > 0) cells.push(cell, count);
    });
    if (!isFirst) return { from, boundaries, cells };
    const sequences = this.places.map((place) => data.sequences[place]);
    const span = { from, to: from + request.horizon, boundaries, marks };
    return { from, boundaries, cells, about, observed: countObserved(span, data, sequences, this.recordedUntil) };
  }

  private add(path: number, offset: number, mark: number, events: number): void {
    const period = countBefore(this.periodStarts, offset, true);
    this.cells[(path * (this.periodStarts.length + 1) + period) * this.marks.length + mark] += events;
  }

  private upToOrigin(sequence: EventSequence): EventSequence {
    return sliceEvents(sequence, 0, countBefore(sequence.times, this.from, true));
  }

  /** A sequence counts if it has begun by the origin, and its window is still open. */
  private chanceAlive(sequence: number): number {
    const { window } = this.data.sequences[this.places[sequence]];
    const hasBegun = this.known[sequence].times.length > 0;
    const isClosed = (window?.end ?? Infinity) < Math.min(this.from, this.recordedUntil);
    return hasBegun && !isClosed ? (this.endings?.chanceAlive(this.known[sequence]) ?? 1) : 0;
  }

  private endingsByModelMark(): Float64Array {
    const placeOf = markPlaces(this.marks, this.data);
    const ends = new Float64Array(this.marks.length);
    const events = new Float64Array(this.marks.length);
    for (const { marks } of this.endings ? this.known : []) {
      for (const mark of marks) {
        const place = placeOf[mark];
        if (place === undefined) continue;
        ends[place] += this.endings?.afterMark[mark] ?? 0;
        events[place]++;
      }
    }
    return ends.map((count, place) => count / Math.max(1, events[place]));
  }

  private addArrivals(): TotalPart["about"] {
    const { data, request, from: origin, unit } = this;
    const { horizon } = request;
    const unending = this.endings
      ? "Sequences end as often after each mark as they have so far, so the total is not the sum of their own forecasts."
      : "Every sequence that has begun goes on.";
    const present = this.pathsEnd ? "Each sequence that is open runs its course, and may end." : unending;
    if (request.sequences?.length) return { assumption: `${present} Only the chosen sequences count.` };
    const now = Math.min(origin, this.recordedUntil);
    const isObserved = (from: number, to: number): boolean =>
      !data.unobserved?.some(({ start, end }) => start < to && end > from);
    const windows: ArrivalWindow[] = arrivalWindows(this.known, { origin, now, horizon, unit }, isObserved);
    if (windows.length === 0) {
      this.warnings.push(
        "The total leaves out new sequences: the data are too short beside the horizon to count them.",
      );
      return { assumption: `${present} No new sequence begins.` };
    }
    const placeOf = markPlaces(this.marks, data);
    for (let path = 0; path < this.samples; path++) {
      drawArrivals(windows, horizon, new Random(request.seed ?? 0, STREAM + 1, path), (offset, mark, events) => {
        const place = placeOf[mark];
        if (place !== undefined) this.add(path, offset, place, events);
      });
    }
    return {
      newSequences: mean(windows.map(({ sequences }) => sequences.length)),
      assumption: `${present} New ones begin and unfold as in the last ${windows.length} like stretches of time.`,
    };
  }
}

/** Puts together all the parts of a total, the first one first. */
export function combineTotal(
  parts: TotalPart[],
  { marks, horizon, samples, levels }: { marks: string[]; horizon: number; samples: number; levels: number[] },
): TotalForecast {
  const { from, boundaries, about, observed } = parts[0];
  const layout = { from, horizon, marks, markFans: false, boundaries };
  const counter = new PathCounter(layout, samples);
  const starts = boundaries?.slice(0, -1) ?? [from];
  for (const { cells } of parts) {
    for (let pair = 0; pair < cells.length; pair += 2) {
      const row = Math.floor(cells[pair] / marks.length);
      const path = Math.floor(row / starts.length);
      counter.add(path, starts[row % starts.length] - from, cells[pair] % marks.length, cells[pair + 1]);
    }
  }
  const { times: _times, fan: _fan, ...total } = summarisePaths([counter.counted()], layout, levels);
  return attachObserved({ ...total, ...about }, observed);
}
