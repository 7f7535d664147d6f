import { counted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import type { Findings } from "../table/table";
import type { Fields } from "./records";

export const TIMES = "time_since_start";
export const GAPS = "time_since_last_event";
export const MARKS = "type_event";

/** EasyTPP files give each time twice, as a time and as a gap. This picks one, and counts where they differ. */
export class TimeFields {
  private differing = 0;

  constructor(
    private readonly choice: ReadOptions["timeField"],
    private readonly findings: Findings,
  ) {}

  /**
   * One sequence's times. Where the fields disagree the gaps win by default: they are what EasyTPP's own models are
   * trained and scored on, so only they give figures that can be compared with published ones.
   */
  resolve(columns: Fields): unknown[] | undefined {
    const [times, gaps] = [columns[TIMES], columns[GAPS]].map((column) => (Array.isArray(column) ? column : undefined));
    if (!gaps?.every((gap) => typeof gap === "number" && gap >= 0)) return times;
    if (!times) return accumulate(gaps, gaps[0]);
    if (!times.every((time) => typeof time === "number")) return times;
    const differing = countDiffering(times, gaps);
    const usesGaps = this.choice === "gaps" || (this.choice === undefined && differing > 0 && gaps.some(Boolean));
    if (differing > 0) {
      this.differing += differing;
      this.findings.settings.timeField = usesGaps ? "gaps" : "times";
      const [used, other] = usesGaps ? [GAPS, "times"] : [TIMES, "gaps"];
      this.findings.warn(
        `${GAPS} disagrees with ${TIMES} for ${counted(this.differing, "event")}. Times were taken from ${used}; pass --time-field ${other} for the other.`,
        "time fields",
      );
    }
    return usesGaps ? accumulate(gaps, times[0]) : times;
  }
}

function accumulate(gaps: number[], first: number): number[] {
  let time = first;
  return gaps.map((gap, index) => {
    if (index > 0) time += gap;
    return time;
  });
}

/** Gaps that differ from the times' differences by more than rounding to 32 bits or to six decimals explains. */
function countDiffering(times: number[], gaps: number[]): number {
  const precision = times.every((time) => Math.fround(time) === time) ? 2 ** -22 : 2 ** -50;
  let differing = 0;
  for (let index = 1; index < times.length; index++) {
    const tolerance = 2e-6 + 1e-5 * gaps[index] + precision * Math.abs(times[index]);
    if (Math.abs(times[index] - times[index - 1] - gaps[index]) > tolerance) differing++;
  }
  return differing;
}
