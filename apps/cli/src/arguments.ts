import { parseSettingValue } from "@aftershock/base";
import { InvalidArgumentError } from "commander";

export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** A parser for whole numbers in [least, most]. */
export function wholeNumber(least = 0, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Gathers repeated `--set name=value`. A value is read as JSON where it is JSON, and as text otherwise. */
export function collectSetting(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as name=value, such as epochs=20.");
  return { ...earlier, [text.slice(0, equals).trim()]: parseSettingValue(text.slice(equals + 1).trim()) };
}
