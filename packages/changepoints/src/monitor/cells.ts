import type { Episode } from "./episodes";
import type { Layout } from "./layout";
import type { CellLeeway } from "./leeway";

/** The half-lives of the level that are tried, in stretches. */
const HALF_LIVES = [2, 6, 20];
const LATEST_STRETCHES = 21;

/** A cell whose events may not all have come. */
export interface Cell extends CellLeeway {
  start: number;
  end: number;
  count: number;
  /** Its exposure, at today's level where a change has settled since. */
  weight: number;
}

/**
 * The closed cells of a stream, as running totals that have an entry for each edge, and the level that the past gave at
 * each edge: a mean of events over exposure that forgets.
 */
export class Cells {
  readonly closed: Cell[] = [];
  readonly counts = [0];
  readonly lows = [0];
  readonly highs = [0];
  /** The cells that the fit saw. */
  readonly pastSize: number;
  /** That of a few cells' counts, by which a day's evidence of being ordinary is divided. */
  dispersion = 1;
  private recentCounts: number[] = [];
  private recentWeights: number[] = [];
  private halfLife: number;
  private readonly settled: Episode[];

  /** Lays out the past up to the day of the fit. Days off have been left out of it, so it needs no leeway. */
  constructor(
    readonly layout: Layout,
    episodes: Episode[],
  ) {
    const { leeway, clock, fittedAt, quiet } = layout;
    this.settled = episodes.filter(({ kind, settledRatio }) => kind !== "mix" && settledRatio !== undefined);
    const mayBeHoliday = quiet && leeway && !leeway.isYoung;
    const dawn = mayBeHoliday ? clock.days?.timeAt(leeway.dayAt(fittedAt) + 1e-6) : undefined;
    const pastEnd = Math.min(dawn ?? fittedAt, fittedAt);
    for (let cell = this.measure(); cell.end <= pastEnd; cell = this.measure()) {
      this.record(cell);
    }
    this.pastSize = this.closed.length;
    const losses = HALF_LIVES.map((stretches) => this.followLevel(stretches * layout.stretch));
    this.halfLife = HALF_LIVES[losses.indexOf(Math.min(...losses))] * layout.stretch;
    this.followLevel(this.halfLife);
    const first = this.closed.findLastIndex(({ end }) => end < fittedAt - LATEST_STRETCHES * layout.stretch) + 1;
    const level = this.levelAt(this.size);
    leeway?.checkHours(this.closed.slice(first).map((cell) => ({ ...cell, expected: level * cell.weight })));
  }

  get size(): number {
    return this.closed.length;
  }

  levelAt(edge: number): number {
    return this.recentCounts[edge] / this.recentWeights[edge];
  }

  /** The cell after the closed ones, with all the events that the feed has of it. */
  next(): Cell {
    const cell = this.measure();
    const expected = this.levelAt(this.size) * cell.weight;
    const previous = this.closed.at(-1)?.state;
    return { ...cell, ...this.layout.leeway?.of(cell, cell.count, expected, this.dispersion, previous) };
  }

  close(cell: Cell): void {
    this.record(cell);
    this.learn(cell, this.halfLife);
  }

  /** Opens again the cells that end after `time`, as far as the fit has not seen them. */
  reopenFrom(time: number): void {
    while (this.size > this.pastSize && this.closed[this.size - 1].end > time) this.closed.pop();
    for (const totals of [this.counts, this.lows, this.highs, this.recentCounts, this.recentWeights]) {
      totals.length = this.size + 1;
    }
  }

  private measure(): Cell {
    const { layout } = this;
    const start = this.closed.at(-1)?.end ?? layout.start;
    const end = layout.edgeAfter(start);
    let weight = Math.max(0, layout.exposureAt(end) - layout.exposureAt(start));
    for (const { since, settledRatio = 1 } of this.settled) if (start < since) weight /= settledRatio;
    return { start, end, weight, count: layout.count(start, end), low: 1, high: 1, isDoubtful: false };
  }

  private record(cell: Cell): void {
    const edge = this.size;
    this.closed.push(cell);
    this.counts.push(this.counts[edge] + cell.count);
    this.lows.push(this.lows[edge] + cell.low * cell.weight);
    this.highs.push(this.highs[edge] + cell.high * cell.weight);
  }

  private learn({ count, weight, isDoubtful }: Cell, halfLife: number): void {
    const edge = this.recentCounts.length - 1;
    const kept = isDoubtful ? 1 : Math.exp((-Math.LN2 * weight) / halfLife);
    this.recentCounts.push(kept * this.recentCounts[edge] + (isDoubtful ? 0 : count));
    this.recentWeights.push(kept * this.recentWeights[edge] + (isDoubtful ? 0 : weight));
  }

  /** Runs the level through the past, and returns how badly it foretold each next stretch. */
  private followLevel(halfLife: number): number {
    const { closed, counts, lows, size, layout } = this;
    // The level starts from the first stretches, as nothing precedes them.
    const lead = lows.findIndex((weight) => weight >= 4 * layout.stretch);
    this.recentCounts = [counts.at(lead) || 1];
    this.recentWeights = [lows.at(lead) || 1 / layout.rate];
    for (const cell of closed) this.learn(cell, halfLife);
    let loss = 0;
    for (let first = 0, end = 1; end <= size; end++) {
      if (lows[end] - lows[first] < layout.stretch) continue;
      const expected = this.levelAt(first) * (lows[end] - lows[first]);
      loss += Math.abs(Math.sqrt(counts[end] - counts[first]) - Math.sqrt(expected));
      first = end;
    }
    return loss;
  }
}
