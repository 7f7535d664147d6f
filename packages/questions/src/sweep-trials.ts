import { describeOptions, InputError, Random } from "@aftershock/base";
import { findModel } from "@aftershock/process";

export const MOST_TRIALS = 200;
const DEFAULT_DRAWS = 20;

/** One option to vary: over a list of values, or over a range. */
export type SearchDimension = {
  name: string;
  values?: unknown[];
  min?: number;
  max?: number;
  /** Draw evenly in the logarithm, as suits a learning rate. */
  log?: boolean;
};

export type Search = {
  strategy: "grid" | "random";
  dimensions: SearchDimension[];
  /** Each combination of options is trained once with each. */
  seeds: number[];
  /** How many combinations a random search draws. */
  draws?: number;
  /** For those draws. */
  searchSeed?: number;
};

export interface Trial {
  /** Only the options that the search varies. */
  options: Record<string, unknown>;
  seed: number;
}

/** The trials of a search, each distinct. All combinations come before their next seed, so early results span them. */
export function planTrials(model: string, search: Search): Trial[] {
  const seeds = [...new Set(search.seeds)];
  const { dimensions, draws = DEFAULT_DRAWS } = search;
  if (seeds.length === 0) throw new InputError("Give at least one seed.");
  if (new Set(dimensions.map(({ name }) => name)).size < dimensions.length)
    throw new InputError("An option is searched twice.");
  for (const dimension of dimensions) checkDimension(dimension, search.strategy);
  const size =
    search.strategy === "grid" ? dimensions.reduce((product, { values = [] }) => product * values.length, 1) : draws;
  if (!(size >= 1 && size * seeds.length <= MOST_TRIALS)) {
    throw new InputError(`A sweep has from 1 to ${MOST_TRIALS} trials, and this would have ${size * seeds.length}.`);
  }
  const combinations = search.strategy === "grid" ? grid(dimensions) : draw(model, search, draws);
  const distinct = [...new Map(combinations.map((options) => [JSON.stringify(options), options])).values()];
  return seeds.flatMap((seed) => distinct.map((options) => ({ options, seed })));
}

function checkDimension({ name, values, min, max, log }: SearchDimension, strategy: Search["strategy"]): void {
  if (values?.length && min === undefined && max === undefined) return;
  if (values || min === undefined || max === undefined)
    throw new InputError(`Give "${name}" either values, or a min and a max.`);
  if (strategy === "grid")
    throw new InputError(`A grid needs a list of values for "${name}". A range suits a random search.`);
  if (!(min < max)) throw new InputError(`The min of "${name}" must be below its max.`);
  if (log && min <= 0) throw new InputError(`A logarithmic range for "${name}" must lie above 0.`);
}

function grid(dimensions: SearchDimension[]): Record<string, unknown>[] {
  const [first, ...rest] = dimensions;
  if (!first) return [{}];
  return (first.values ?? []).flatMap((value) => grid(rest).map((others) => ({ [first.name]: value, ...others })));
}

function draw(model: string, { dimensions, searchSeed = 0 }: Search, count: number): Record<string, unknown>[] {
  const described = describeOptions(findModel(model).options);
  const random = new Random(searchSeed);
  const pick = ({ name, values, min = 0, max = 1, log }: SearchDimension): unknown => {
    if (values) return values[random.integer(values.length)];
    const isWhole = described.find((option) => option.name === name)?.type === "integer";
    // Rounding down from a range that is longer by one gives the ends their full share.
    const [low, high] = isWhole ? [Math.ceil(min), Math.floor(max) + 1] : [min, max];
    const value = log ? low * (high / low) ** random.uniform() : low + (high - low) * random.uniform();
    return isWhole ? Math.floor(value) : Math.min(max, Math.max(min, Number(value.toPrecision(3))));
  };
  return Array.from({ length: count }, () => Object.fromEntries(dimensions.map((each) => [each.name, pick(each)])));
}
