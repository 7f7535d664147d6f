import { formatCount, formatNumber, shortText } from "@aftershock/report";

interface Summary {
  least?: number | null;
  mean?: number | null;
  most?: number | null;
  distinct?: number | null;
  categories?: readonly { name: string; count: number }[] | null;
}

const NAMED_CATEGORIES = 4;

/** The values of an attribute or a covariate in a few words: its range, or its commonest categories. */
export function describeColumn({ least, mean, most, distinct, categories }: Summary): string {
  if (typeof mean === "number") {
    return `${formatNumber(least ?? mean)} to ${formatNumber(most ?? mean)}, mean ${formatNumber(mean)}`;
  }
  const named = (categories ?? []).slice(0, NAMED_CATEGORIES);
  const list = named.map(({ name, count }) => `${shortText(name)} (${formatCount(count)})`).join(", ");
  const others = (distinct ?? 0) - named.length;
  return others > 0 ? `${list} and ${formatCount(others)} more` : list || "none";
}
