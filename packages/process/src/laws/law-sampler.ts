import type { Panel } from "@aftershock/numerics";
import { NODE_COUNT, sum } from "@aftershock/numerics";
import type { Model, NextEventLaw, Waits } from "../point-process";

/** What integrating a law needs to know about its model. */
export type LawScale = Pick<Model, "marks" | "meanGap">;

/** Integrals to infinity stop this many mean gaps on. An event that has not come by then counts as never coming. */
export const FARTHEST_GAPS = 1e6;

/** An intensity may be infinite at a wait of exactly 0, so it is asked this many mean gaps later. */
const NEAREST_GAPS = 1e-12;

/** The whole numbers from 0 up to `count`. */
export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** Cuts queries into runs small enough that a table of every mark at every node stays in a few megabytes. */
export function* chunksOf({ rows, waits }: Waits, marks: number): Generator<[offset: number, chunk: Waits]> {
  const size = Math.max(16, Math.min(2048, Math.floor(40_000 / marks)));
  for (let offset = 0; offset < rows.length; offset += size) {
    yield [offset, { rows: rows.subarray(offset, offset + size), waits: waits.subarray(offset, offset + size) }];
  }
}

/** Reads a law at the nodes of quadrature panels, where item i is the history `from.rows[i]` after `from.waits[i]`. */
export class LawSampler {
  readonly marks: number;
  /** For each item, the time scale on which its panels begin. */
  readonly scales: Float64Array;
  /** [slots, NODE_COUNT, marks], from the last `readIntensity`. */
  values: Float64Array = new Float64Array(0);
  private readonly nearest: number;
  private exactAtStart?: Float64Array;
  private exactAtEnds?: Float64Array;

  constructor(
    private readonly law: NextEventLaw,
    private readonly from: Waits,
    { marks, meanGap }: LawScale,
  ) {
    this.marks = marks.length;
    this.nearest = NEAREST_GAPS * meanGap;
    const first = law.intensity({ rows: from.rows, waits: from.waits.map((wait) => Math.max(wait, this.nearest)) });
    this.scales = from.waits.map((_, item) => {
      const rate = sum(first, item * this.marks, (item + 1) * this.marks);
      if (Number.isNaN(rate)) throw new Error("The model's intensity is not a number.");
      return Math.max(Math.min(meanGap, 1 / rate) / 8, 1e3 * this.nearest);
    });
  }

  /** The queries for `times`, which is [items, NODE_COUNT]. */
  queries(items: Int32Array, times: Float64Array): Waits {
    const rows = new Int32Array(times.length);
    const waits = new Float64Array(times.length);
    for (let slot = 0, query = 0; slot < items.length; slot++) {
      const item = items[slot];
      for (let node = 0; node < NODE_COUNT; node++, query++) {
        rows[query] = this.from.rows[item];
        waits[query] = Math.max(this.from.waits[item] + times[query], this.nearest);
      }
    }
    return { rows, waits };
  }

  readIntensity(items: Int32Array, times: Float64Array): void {
    const { rows, waits } = this.queries(items, times);
    this.values = this.law.intensity({ rows, waits });
    if (!this.law.compensator) return;
    const last = (_: number, slot: number): number => waits[(slot + 1) * NODE_COUNT - 1];
    this.exactAtStart ??= this.law.compensator(this.from);
    this.exactAtEnds = this.law.compensator({
      rows: items.map((item) => this.from.rows[item]),
      waits: Float64Array.from(items, last),
    });
  }

  /** Writes the sum over marks of `values`, times dt/dx, at each node. */
  totals({ slot, slopes }: Panel, into: Float64Array): void {
    for (let node = 0, start = slot * NODE_COUNT * this.marks; node < NODE_COUNT; node++, start += this.marks) {
      into[node] = sum(this.values, start, start + this.marks) * slopes[node];
    }
  }

  /**
   * How far a panel's integral lies from the closed form, where there is one, beyond what float32 can resolve. This
   * catches a spike that is narrow enough to fall between the nodes.
   */
  missed({ item, slot }: Panel, integral: number): number {
    if (!this.exactAtStart || !this.exactAtEnds) return 0;
    const exact = this.exactAtEnds[slot];
    if (!Number.isFinite(exact)) return 0;
    return Math.max(0, Math.abs(exact - this.exactAtStart[item] - integral) - 1e-5 * (1 + Math.abs(exact)));
  }

  /** Moves an item's start to the end of this panel. */
  advance({ item, slot }: Panel): void {
    if (this.exactAtStart && this.exactAtEnds) this.exactAtStart[item] = this.exactAtEnds[slot];
  }
}
