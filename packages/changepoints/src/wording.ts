// Words for results, shared by the command line, the activity feed and reports. Safe to load in a browser.
import type { Difference } from "./results";

const DIFFERENCES: Record<Difference, string> = {
  rate: "rate",
  markShares: "mark shares",
  branchingRatio: "branching ratio",
};

export function describeDifferences(differences: readonly string[]): string {
  return differences.map((name) => DIFFERENCES[name as Difference]).join(", ") || "nothing clearly";
}

/** Such as "2 changes at a false-alarm rate of 5%". */
export function describeCount(changes: number, falseAlarmRate?: number | null): string {
  const found = ["No change", "1 change"][changes] ?? `${changes.toLocaleString("en-US")} changes`;
  return falseAlarmRate ? `${found} at a false-alarm rate of ${Number((100 * falseAlarmRate).toPrecision(3))}%` : found;
}

/** The three commonest marks with their shares. */
export function describeShares(shares: readonly number[], marks: readonly string[]): string {
  return [...shares.keys()]
    .filter((mark) => shares[mark] >= 0.005)
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, 3)
    .map((mark) => `${marks[mark]} ${Math.round(100 * shares[mark])}%`)
    .join(", ");
}
