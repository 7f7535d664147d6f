/** Whole magnitudes to tabulate: from above completeness to beyond the largest seen, and at most five. */
export function usualMagnitudes({
  magnitude,
  bins,
}: {
  magnitude: number;
  bins: readonly { magnitude: number }[];
}): number[] {
  const last = Math.max(Math.ceil(magnitude) + 2, Math.floor(bins[bins.length - 1].magnitude + 0.7));
  const first = Math.max(Math.ceil(magnitude), last - 4);
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}
