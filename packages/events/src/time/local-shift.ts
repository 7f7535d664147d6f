import type { Clock } from "../event-log";
import { UNIT_MILLISECONDS } from "./clock";
import { type Offsets, zoneOffsets } from "./zones";

/** Clocks are taken not to change outside these times, which bounds the cost of an integral over any wait. */
const EARLIEST = Date.UTC(1900, 0);
const LATEST = Date.UTC(2100, 0);
const WEEK = UNIT_MILLISECONDS.week;
/** The changes of the clocks are looked for this much time at once. */
const BLOCK = 52 * WEEK;

/** A time [start, end) during which local clocks are `shift` ahead of UTC, all in the clock's unit. */
interface Stretch {
  start: number;
  end: number;
  shift: number;
}

const shifts = new Map<string, LocalShift>();

/** How a clock's zone differs from UTC, for cycles that follow local time. Undefined where it never does. */
export function localShiftOf(clock: Clock): LocalShift | undefined {
  if (clock.kind !== "date" || !clock.zone || clock.zone === "UTC") return undefined;
  const key = `${clock.zone} ${clock.unit}`;
  const shift = shifts.get(key) ?? new LocalShift(zoneOffsets(clock.zone), UNIT_MILLISECONDS[clock.unit]);
  shifts.set(key, shift);
  return shift;
}

/** Local time as a piecewise shift of a clock, fast enough for the inner loop of a likelihood. */
export class LocalShift {
  private readonly blocks = new Map<number, Stretch[]>();
  private latest: Stretch = { start: 0, end: 0, shift: 0 };

  constructor(
    private readonly offsets: Offsets,
    private readonly unit: number,
  ) {}

  /** What local clocks show at `time`, as the time that reads the same in UTC. */
  local(time: number): number {
    return time + this.stretchAt(time).shift;
  }

  /** Cuts (time, time + wait] where the clocks change, and gives each piece's local start and its length. */
  eachPiece(time: number, wait: number, visit: (local: number, length: number) => void): void {
    for (let from = time, rest = wait; ; ) {
      const { end, shift } = this.stretchAt(from);
      const isLast = !(end - from < rest);
      visit(from + shift, isLast ? rest : end - from);
      if (isLast) return;
      rest -= end - from;
      from = end;
    }
  }

  private stretchAt(time: number): Stretch {
    if (time >= this.latest.start && time < this.latest.end) return this.latest;
    const { unit } = this;
    if (time < EARLIEST / unit) return { start: -Infinity, end: EARLIEST / unit, shift: this.offsets(EARLIEST) / unit };
    if (!(time < LATEST / unit)) return { start: LATEST / unit, end: Infinity, shift: this.offsets(LATEST) / unit };
    // Rounding can put a time at the very end of a block into the wrong one, so its neighbour is asked too.
    const block = Math.floor((time * unit) / BLOCK);
    const holds = ({ end }: Stretch): boolean => time < end;
    this.latest = this.stretchesIn(block).find(holds) ?? this.stretchesIn(block + 1)[0];
    return this.latest;
  }

  private stretchesIn(block: number): Stretch[] {
    const known = this.blocks.get(block);
    if (known) return known;
    const edges = [block * BLOCK];
    for (let week = block * BLOCK; week < (block + 1) * BLOCK; week += WEEK) {
      if (this.offsets(week) !== this.offsets(week + WEEK)) edges.push(this.changeAfter(week));
    }
    const stretches = edges.map((start, index) => ({
      start: start / this.unit,
      end: (edges[index + 1] ?? (block + 1) * BLOCK) / this.unit,
      shift: this.offsets(start) / this.unit,
    }));
    this.blocks.set(block, stretches);
    return stretches;
  }

  /** The instant in the week after `start` at which the clocks change, by bisection. */
  private changeAfter(start: number): number {
    let low = start;
    let high = start + WEEK;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.offsets(middle) === this.offsets(start)) low = middle;
      else high = middle;
    }
    return high;
  }
}
