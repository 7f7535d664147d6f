const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** A count or a rate of any size, short enough for the margin of a chart: 0.5, 1.5K, 20M. */
export function compactTick(value: number): string {
  return value > 0 && value < 0.001 ? value.toExponential(1) : COMPACT.format(value);
}
