/** What stands in for a value that does not exist. */
export const NO_VALUE = "–";

type Maybe = number | null | undefined;

function isNumber(value: Maybe): value is number {
  return typeof value === "number" && Number.isFinite(value);
}

function withMinus(text: string): string {
  return text.replace("-", "−");
}

/** A whole number with separators: 14,500. */
export function formatCount(value: Maybe): string {
  return isNumber(value) ? Math.round(value).toLocaleString("en-US") : NO_VALUE;
}

/** A count and its noun: "1 event", "14,500 events". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

/** A measurement of any size, to `digits` significant digits. Whole parts are never rounded away. */
export function formatNumber(value: Maybe, digits = 3): string {
  if (!isNumber(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return withMinus(value.toExponential(digits - 1));
  if (size >= 10 ** digits) return withMinus(formatCount(value));
  return withMinus(value.toLocaleString("en-US", { maximumSignificantDigits: digits }));
}

/** A score with a fixed number of decimals, so that a column of them lines up. */
export function formatScore(value: Maybe, decimals = 3): string {
  if (!isNumber(value)) return NO_VALUE;
  return Math.abs(value) >= 1000 ? formatNumber(value) : withMinus(value.toFixed(decimals));
}

/** A difference of scores, with its sign. */
export function formatDifference(value: Maybe, decimals = 3): string {
  return `${isNumber(value) && value > 0 ? "+" : ""}${formatScore(value, decimals)}`;
}

/** A share of 1 as a percentage. What is merely rare or likely is never shown as impossible or certain. */
export function formatPercent(share: Maybe): string {
  if (!isNumber(share)) return NO_VALUE;
  if (share > 0 && share < 0.0001) return "<0.01%";
  if (share < 1 && share >= 0.9995) return ">99.9%";
  return `${withMinus((share * 100).toFixed(share > 0 && share < 0.01 ? 2 : 1))}%`;
}

/** The share of `samples` simulations in which something happened. None or all of them proves only a bound. */
export function formatSimulatedChance(share: Maybe, samples: number): string {
  if (share !== 0 && share !== 1) return formatPercent(share);
  const bound = formatPercent(Math.abs(share - 1 / Math.max(2, samples))).replace(/^[<>]/, "");
  return `${share === 0 ? "<" : ">"}${bound}`;
}

export function formatPValue(value: Maybe): string {
  return isNumber(value) && value < 0.001 ? "<0.001" : formatScore(value);
}

/** A test's p-value as part of a sentence: "p = 0.042", "p < 0.001". */
export function statePValue(value: number): string {
  return value < 0.001 ? "p < 0.001" : `p = ${formatPValue(value)}`;
}

/** A file size in decimal units. */
export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${formatNumber(bytes / 1000 ** power)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}
