import { sum } from "@aftershock/numerics";
import { weekdayOf } from "@aftershock/process/calendar";
import type { Cell, Cells } from "./cells";
import type { Episode } from "./episodes";

const MOST_CLASSES = 12;
const LEAST_CLASS_EVENTS = 20;
/** In stretches. */
const HALF_LIFE = 14;
/** The parts of a day in which the mix may differ. Those of a weekend are counted apart. */
const DAY_PARTS = 12;
/** A part of the week is half believed when a mark was expected there this many times. */
const HALF_BELIEF = 4;

/** A cell's events by class, and how many the calendar would give each class if its share were 1. */
export interface MarkCell {
  seen: Float64Array;
  due: Float64Array;
  total: number;
}

/**
 * Running totals of the marks over the closed cells, with an entry for each edge. The commonest marks have a class each,
 * and the last class holds the rest and any that are new.
 */
export class MarkTallies {
  /** The mark of each class but the last. */
  readonly marks: number[];
  readonly classCount: number;
  readonly totals = [0];
  /** [class][edge] */
  readonly seen: number[][];
  readonly due: number[][];
  private readonly recentSeen: number[][];
  private readonly recentDue: number[][];
  private readonly classOfMark: Int32Array;
  /** [part of the week][class]: how much commoner than usual the class is then. */
  private readonly lifts: Float64Array[];
  private readonly changes: Episode[];
  /** The mix before this time was another. */
  private readonly start: number;

  constructor(
    private readonly cells: Cells,
    episodes: Episode[],
  ) {
    const { feed } = cells.layout;
    const changes = episodes.filter(({ kind }) => kind === "mix");
    this.start = changes.findLast(({ settledRatio }) => settledRatio !== undefined)?.since ?? -Infinity;
    this.changes = changes.filter(({ settledRatio, isProvisional }) => settledRatio === undefined && !isProvisional);
    const past = cells.closed.slice(0, cells.pastSize);
    const counts = new Float64Array(feed.markNames.length);
    for (const cell of past) this.eachMark(cell, cell.end, (mark) => counts[mark]++);
    this.marks = [...counts.keys()]
      .filter((mark) => counts[mark] >= LEAST_CLASS_EVENTS)
      .sort((a, b) => counts[b] - counts[a] || (feed.markNames[a] < feed.markNames[b] ? -1 : 1))
      .slice(0, MOST_CLASSES - 1);
    this.classCount = this.marks.length + 1;
    this.classOfMark = new Int32Array(counts.length).fill(this.marks.length);
    for (const [label, mark] of this.marks.entries()) this.classOfMark[mark] = label;

    const tallies = past.map((cell) => this.tally(cell, cell.end));
    const parts = past.map((cell) => this.partOf(cell));
    const whole = new Float64Array(this.classCount);
    const byPart = Array.from({ length: 2 * DAY_PARTS }, () => new Float64Array(this.classCount));
    for (const [index, tally] of tallies.entries()) {
      for (let label = 0; label < tally.length; label++) {
        whole[label] += tally[label];
        byPart[parts[index]][label] += tally[label];
      }
    }
    const events = Math.max(1, sum(whole));
    this.lifts = byPart.map((own) =>
      own.map((count, label) => (count + HALF_BELIEF) / ((sum(own) * whole[label]) / events + HALF_BELIEF)),
    );
    // The shares start from those of the whole past, as nothing precedes it.
    const lead = Math.min(events, 4 * cells.layout.stretch * cells.layout.rate);
    this.seen = Array.from(whole, () => [0]);
    this.due = Array.from(whole, () => [0]);
    this.recentSeen = Array.from(whole, (count) => [(lead * count) / events]);
    this.recentDue = Array.from(whole, () => [lead]);
    for (const [index, cell] of past.entries()) this.close(cell, this.withDue(tallies[index], parts[index]));
  }

  classOf(mark: number): number {
    return this.classOfMark[mark] ?? this.marks.length;
  }

  /** The share that the past gave a class at an edge. It is never quite 0 or 1. */
  shareAt(label: number, edge: number): number {
    return (this.recentSeen[label][edge] + 1) / (this.recentDue[label][edge] + 2);
  }

  /** A cell's events before `end`. */
  measure(cell: Cell, end = cell.end): MarkCell {
    return this.withDue(this.tally(cell, end), this.partOf(cell));
  }

  close({ weight }: Cell, { seen, due, total }: MarkCell): void {
    const edge = this.totals.length - 1;
    const kept = total > 0 ? Math.exp((-Math.LN2 * weight) / (HALF_LIFE * this.cells.layout.stretch)) : 1;
    this.totals.push(this.totals[edge] + total);
    for (let label = 0; label < this.classCount; label++) {
      this.seen[label].push(this.seen[label][edge] + seen[label]);
      this.due[label].push(this.due[label][edge] + due[label]);
      this.recentSeen[label].push(kept * this.recentSeen[label][edge] + seen[label]);
      this.recentDue[label].push(kept * this.recentDue[label][edge] + due[label]);
    }
  }

  /** Forgets the cells that have been opened again. */
  reopen(): void {
    for (const totals of [this.totals, ...this.seen, ...this.due, ...this.recentSeen, ...this.recentDue]) {
      totals.length = this.cells.size + 1;
    }
  }

  private withDue(seen: Float64Array, part: number): MarkCell {
    const total = sum(seen);
    return { seen, total, due: this.lifts[part].map((lift) => lift * total) };
  }

  private tally(cell: Cell, end: number): Float64Array {
    const seen = new Float64Array(this.classCount);
    this.eachMark(cell, end, (mark) => seen[this.classOf(mark)]++);
    return seen;
  }

  private eachMark(cell: Cell, end: number, visit: (mark: number) => void): void {
    const { layout } = this.cells;
    const isChanged = this.changes.some(({ since, until = Infinity }) => cell.end > since && cell.start < until);
    if (cell.count === 0 || cell.isDoubtful || cell.start < this.start || isChanged) return;
    const { marks } = layout.feed;
    layout.eachRun(cell.start, end, (first, last) => {
      for (let event = first; event < last; event++) visit(marks[event]);
    });
  }

  private partOf({ start, end }: Cell): number {
    const position = this.cells.layout.clock.days?.positionAt((start + end) / 2);
    if (position === undefined) return 0;
    const day = Math.floor(position);
    return Math.floor((position - day) * DAY_PARTS) + (weekdayOf(day) >= 5 ? DAY_PARTS : 0);
  }
}
