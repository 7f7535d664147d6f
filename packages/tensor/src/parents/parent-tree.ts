import { Blocks, withRoom } from "./blocks";
import { EVENT, EVENT_WIDTH, QUERY, QUERY_WIDTH, type SumParents } from "./layout";

/** An event adds weight · (1 + age/c)^−p · e^(−taper · age) · (distance² + width²)^−power. */
export interface ParentKernel {
  c: number;
  p: number;
  taper: number;
  power: number;
}

export interface ParentQuery {
  /** The sum is over the first `seen` events. */
  seen: number;
  time: number;
  /** At most three coordinates. */
  point: number[];
  /** What the sum will be added to. Errors are small beside the two together. */
  floor: number;
  /** In [0, 1): where the evenly spaced draws start. */
  offset?: number;
}

export interface WalkOptions {
  /** A group of events is taken as one where the error that this could cause is below this share of the result. */
  tolerance: number;
  /** At least this many of the latest events are taken one by one. */
  window: number;
  /** How many events to draw for each query, in proportion to their terms, by systematic sampling. */
  draws?: number;
  findsLikeliest?: boolean;
}

export interface ParentSum {
  total: number;
  /** With `findsLikeliest`: the event with the greatest term, or −1 if there is none, and that term. */
  likeliest: number;
  greatest: number;
  /** All −1 where the total is 0. */
  drawn: Int32Array;
}

/** Events in order of time, and sums over the first so many of them at a cost that grows as a power of the logarithm. */
export class ParentTree {
  private events = new Float64Array(0);
  private count = 0;
  private readonly blocks = new Blocks();

  constructor(
    private readonly kernel: ParentKernel,
    private readonly walk: SumParents,
  ) {}

  get size(): number {
    return this.count;
  }

  /** An event with a `logWeight` of −∞ keeps its number and adds nothing. */
  push(time: number, logWeight: number, point: number[] = [], width = 1): void {
    const row = this.count++ * EVENT_WIDTH;
    this.events = withRoom(this.events, row + EVENT_WIDTH);
    this.events[row + EVENT.time] = time;
    this.events[row + EVENT.logWeight] = logWeight;
    this.events[row + EVENT.width] = width;
    for (let axis = 0; axis < point.length; axis++) this.events[row + EVENT.x + axis] = point[axis];
  }

  sum(queries: ParentQuery[], { tolerance, window, draws = 0, findsLikeliest = false }: WalkOptions): ParentSum[] {
    const rows = new Float64Array(queries.length * QUERY_WIDTH);
    for (const [number, { seen, time, point, floor, offset = 0.5 }] of queries.entries()) {
      if (!(seen <= this.count && window >= 0)) throw new RangeError("A sum reaches beyond the tree's events.");
      const row = number * QUERY_WIDTH;
      rows[row + QUERY.seen] = seen;
      rows[row + QUERY.time] = time;
      rows[row + QUERY.floor] = floor;
      rows[row + QUERY.offset] = offset;
      for (let axis = 0; axis < point.length; axis++) rows[row + QUERY.x + axis] = point[axis];
      this.blocks.cover(this.events, seen - window);
    }
    const { c, p, taper, power } = this.kernel;
    const { nodes, children, roots } = this.blocks;
    const settings = Float64Array.of(c, p, taper, power, tolerance, window, draws, Number(findsLikeliest));
    const sums = new Float64Array(2 * queries.length);
    const picks = new Int32Array((1 + draws) * queries.length);
    this.walk(this.events, nodes, children, roots, settings, rows, sums, picks);
    return queries.map((_, number) => ({
      total: sums[2 * number],
      greatest: sums[2 * number + 1],
      likeliest: picks[number * (1 + draws)],
      drawn: picks.subarray(number * (1 + draws) + 1, (number + 1) * (1 + draws)),
    }));
  }
}
