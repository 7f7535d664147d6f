import { InvalidArgumentError } from "commander";
import { collectSetting, parseNumber, wholeNumber } from "../arguments";

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

export interface Dimension {
  name: string;
  values?: unknown[];
  min?: number;
  max?: number;
  log?: boolean;
}

/** Gathers repeated `--vary name=a,b,c`, `--vary name=min..max` and `--vary name=min..max:log`. */
export function collectDimension(text: string, earlier: Dimension[] = []): Dimension[] {
  const [, name, given] = /^([^=]+)=(.+)$/.exec(text.trim()) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as width=16,32,64 or learningRate=0.001..0.1:log.");
  const [, min, max, log] = /^([^,]+?)\.\.([^,]+?)(:log)?$/.exec(given) ?? [];
  const over = min
    ? { min: parseNumber(min), max: parseNumber(max), log: Boolean(log) }
    : { values: given.split(",").map((value) => collectSetting(`value=${value}`).value) };
  return [...earlier, { name: name.trim(), ...over }];
}

export function parseSeeds(text: string): number[] {
  return text.split(",").map(wholeNumber());
}

/** An interval such as 90s, 15m, 6h, 1d or 2w, in seconds. */
export function parseInterval(text: string): number {
  const [, count, unit] = /^(\d{1,8}(?:\.\d+)?)\s*([smhdw])$/.exec(text.trim()) ?? [];
  if (!unit) throw new InvalidArgumentError("Write a number and a unit, such as 90s, 15m, 6h, 1d or 2w.");
  return Math.min(Math.round(Number(count) * SECONDS[unit]), 2 ** 31 - 1);
}

/** The inverse of `parseInterval`, in the largest unit that divides it. */
export function formatInterval(seconds: number): string {
  const [unit, size] = Object.entries(SECONDS).findLast(([, size]) => seconds % size === 0) ?? ["s", 1];
  return `${seconds / size}${unit}`;
}
