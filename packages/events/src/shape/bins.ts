import { InputError, quoted } from "@aftershock/base";

/** Ranges of a number, each closed below and open above. */
export interface Bins {
  column: string;
  /** One more than there are edges: "<3", "3-4", "4-5", "5+". */
  names: string[];
  nameOf(value: number): string;
}

/** Reads "mag:3,4,5". With no column, as in "3,4,5", the magnitude is meant. */
export function parseBins(text: string): Bins {
  const split = Math.max(text.lastIndexOf(":"), text.lastIndexOf("="));
  const parts = text
    .slice(split + 1)
    .replace(/\+\s*$/, "")
    .split(",");
  const edges = parts.map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if (edges.some((edge, index) => !Number.isFinite(edge) || edge <= edges[index - 1])) {
    throw new InputError(`--bin-marks ${quoted(text)} must be a column and ascending edges, such as "mag:3,4,5".`);
  }
  const names = [
    `<${edges[0]}`,
    ...edges.map((edge, index) =>
      index + 1 < edges.length ? `${edge}${edge < 0 ? " to " : "-"}${edges[index + 1]}` : `${edge}+`,
    ),
  ];
  return {
    column: split < 0 ? "magnitude" : text.slice(0, split).trim(),
    names,
    nameOf: (value) => names[edges.findLastIndex((edge) => edge <= value) + 1],
  };
}

const EDGE = String.raw`-?\d+(?:\.\d+)?`;
const BIN_NAME = new RegExp(String.raw`^(?:<(${EDGE})|(${EDGE})(?:\+|(?:-| to )(${EDGE})))$`);

/** The range [low, high) that one of `parseBins`' names stands for. */
export function rangeOfBin(name: string): { low: number; high: number } | undefined {
  const [whole, under, low, high] = BIN_NAME.exec(name) ?? [];
  if (whole === undefined) return undefined;
  return { low: Number(low ?? -Infinity), high: Number(under ?? high ?? Infinity) };
}
