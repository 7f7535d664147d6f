import type { Difference, Segment } from "./results";

const STANDARD_ERRORS = 2.5;

/**
 * What differs between two segments by more than chance. Clusters inflate a count's variance by 1/(1 − branching)², and
 * a branching ratio from n events has a standard error near 1.5/√n. If the change itself is significant (`isReal`), the
 * clearest difference is named even where none passes its own test.
 */
export function differencesOf(before: Segment, after: Segment, isReal: boolean): Difference[] {
  const size = (difference: number, variance: (side: Segment) => number, limit = STANDARD_ERRORS): number =>
    Math.abs(difference) / (limit * Math.sqrt(variance(before) / before.events + variance(after) / after.events)) || 0;
  const clustering = ({ branchingRatio }: Segment): number => (1 - Math.min(branchingRatio, 0.8)) ** -2;
  const shareLimit = Math.sqrt(STANDARD_ERRORS ** 2 + 2 * Math.log(before.markShares.length));
  const sizes: Record<Difference, number> = {
    rate: size(Math.log(after.rate / before.rate), clustering),
    markShares: before.markShares.reduce((most, share, mark) => {
      const pooled = (share * before.events + after.markShares[mark] * after.events) / (before.events + after.events);
      const variance = (side: Segment): number => pooled * (1 - pooled) * clustering(side);
      return Math.max(most, size(after.markShares[mark] - share, variance, shareLimit));
    }, 0),
    branchingRatio: size(after.branchingRatio - before.branchingRatio, () => 1.5 ** 2),
  };
  const least = isReal ? Math.min(1, Math.max(...Object.values(sizes))) : 1;
  return (Object.keys(sizes) as Difference[]).filter((name) => sizes[name] >= least && sizes[name] > 0);
}
