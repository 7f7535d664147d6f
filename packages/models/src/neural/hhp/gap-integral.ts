/** The error allowed in one panel: this many expected events, plus this share of the panel's own integral. */
const TOLERANCE = { absolute: 2e-4, relative: 2e-3 };
const DEEPEST = 7;
/** The first panel is this many mean gaps long at most, and each later one may be twice the last. */
const FIRST_PANEL = 1.5;

/**
 * Integrates many functions of the wait at once by adaptive Simpson's rule. They share their costly part, and the
 * absolute values among them have corners, on which rules of higher order gain nothing.
 */
export class GapIntegral {
  /** Two spare rows for each depth, three for a panel's ends and middle, and one for the result. */
  private readonly rows: Float64Array[];

  /** `evaluate` writes the functions' values to the start of `out`, per mean gap. */
  constructor(
    capacity: number,
    private readonly meanGap: number,
    private readonly evaluate: (wait: number, out: Float64Array) => void,
  ) {
    this.rows = Array.from({ length: 2 * DEEPEST + 6 }, () => new Float64Array(capacity));
  }

  /** The integrals of the first `count` functions over [from, to]. The result is valid until the next call. */
  over(from: number, to: number, count: number): Float64Array {
    const totals = this.rows[0].fill(0, 0, count);
    let [, left, middle, right] = this.rows;
    if (to > from) this.evaluate(from, left);
    for (let start = from; start < to; [left, right] = [right, left]) {
      const width = Math.max(FIRST_PANEL * this.meanGap, start);
      const end = to - start < 1.5 * width ? to : start + width;
      this.evaluate((start + end) / 2, middle);
      this.evaluate(end, right);
      this.addPanel(start, end, left, middle, right, count, 0);
      start = end;
    }
    return totals;
  }

  private addPanel(
    start: number,
    end: number,
    left: Float64Array,
    middle: Float64Array,
    right: Float64Array,
    count: number,
    depth: number,
  ): void {
    const totals = this.rows[0];
    const early = this.rows[4 + 2 * depth];
    const late = this.rows[5 + 2 * depth];
    const length = (end - start) / this.meanGap;
    this.evaluate(start + (end - start) / 4, early);
    this.evaluate(end - (end - start) / 4, late);
    let isRough = false;
    for (let index = 0; index < count && depth < DEEPEST && !isRough; index++) {
      const fourth = left[index] - 4 * (early[index] + late[index]) + 6 * middle[index] + right[index];
      const size = Math.abs(early[index]) + Math.abs(middle[index]) + Math.abs(late[index]);
      isRough = (length * Math.abs(fourth)) / 180 > TOLERANCE.absolute + (TOLERANCE.relative * length * size) / 3;
    }
    if (isRough) {
      this.addPanel(start, (start + end) / 2, left, early, middle, count, depth + 1);
      this.addPanel((start + end) / 2, end, middle, late, right, count, depth + 1);
      return;
    }
    for (let index = 0; index < count; index++) {
      totals[index] +=
        (length * (7 * (left[index] + right[index]) + 32 * (early[index] + late[index]) + 12 * middle[index])) / 90;
    }
  }
}
