/** Patterns in a log's positive gaps, given in ascending order, that a plain search for a common step misreads. */

const LEAST_GAPS = 30;
/** Nudges are at least this many times shorter than every other gap. */
const NUDGE_RATIO = 50;
/** On a schedule, at least this share of the gaps are equal. Weekdays alone make 80%. */
const REGULAR_SHARE = 0.75;
const LEAST_REGULAR_GAPS = 10;

/** The step of a grid on which ties were moved apart by a tiny amount, as exports do to make times unique. */
export function findNudgedStep(gaps: Float64Array, noise: number, usualSteps: number[]): number | undefined {
  const first = gaps.findLastIndex(
    (gap, index) => index <= gaps.length - LEAST_GAPS && gap > NUDGE_RATIO * gaps[index - 1],
  );
  if (first < 1) return undefined;
  const nudges = gaps.subarray(0, first);
  const others = gaps.subarray(first);
  const usualNudge = nudges[first >> 1];
  const alike = nudges.filter((nudge) => Math.abs(nudge - usualNudge) <= 0.05 * usualNudge + 2 * noise).length;
  // Events that really follow a timer by a moment differ in their delays, and those are not so very small.
  if (alike < 0.8 * first && nudges[first - 1] > 1e-4 * others[0]) return undefined;
  const fits = (step: number): boolean => {
    const misses = others.filter((gap) => Math.abs(gap - Math.max(1, Math.round(gap / step)) * step) > 0.05 * step);
    return step > NUDGE_RATIO * usualNudge && misses.length <= 0.02 * others.length;
  };
  const fitting = usualSteps.filter((step) => step > others[0] / 10 && fits(step));
  return fitting.length > 0 ? Math.max(...fitting) : undefined;
}

/**
 * Whether most gaps are exactly one step, and there are no ties. Rounding would leave many ties at such a rate, so the
 * events really come at those times.
 */
export function isSchedule(gaps: Float64Array, step: number, tiedShare: number): boolean {
  const single = gaps.filter((gap) => Math.round(gap / step) === 1).length;
  return tiedShare <= 0.02 && single >= Math.max(LEAST_REGULAR_GAPS, REGULAR_SHARE * gaps.length);
}
