import { InputError } from "./input-error";

/** Throws an `InputError` unless `value` is left out or is a whole number in [least, most]. */
export function checkWholeNumber(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  const range = `${least.toLocaleString("en-US")} to ${most.toLocaleString("en-US")}`;
  throw new InputError(`${name} must be a whole number from ${range}, not ${value}.`);
}

/** Throws an `InputError` unless `value` is left out or is a finite number that passes `test`. */
export function checkNumber(
  name: string,
  value: number | undefined,
  wanted = "a number",
  test: (value: number) => boolean = () => true,
): void {
  if (value === undefined || (Number.isFinite(value) && test(value))) return;
  throw new InputError(`${name} must be ${wanted}, not ${value}.`);
}

export function checkSeed(seed: number | undefined): void {
  checkWholeNumber("The seed", seed, 0, Number.MAX_SAFE_INTEGER);
}

export function checkWaitCut(waitCut: number | undefined): void {
  checkNumber("The wait cut", waitCut, "above 0 and at most 1", (value) => value > 0 && value <= 1);
}

const MOST_LEVELS = 99;

/** The levels of quantiles, checked, in ascending order and without repeats. */
export function checkedLevels(levels: readonly number[]): number[] {
  checkWholeNumber("The number of quantiles", levels.length, 1, MOST_LEVELS);
  for (const level of levels) checkNumber("A quantile's level", level, "between 0 and 1", (p) => p > 0 && p < 1);
  return [...new Set(levels)].sort((a, b) => a - b);
}
