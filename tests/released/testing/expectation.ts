/**
 * An expectation is a release's JSON in which each value that may differ is replaced by its type, such as `"<number>"`.
 * Later releases may add fields and list items, and may fill in what was null.
 */
export type Expectation = null | boolean | number | string | Expectation[] | { [field: string]: Expectation };

const TYPE = /^<(number|string|boolean)>$/;
const TOLERANCE = 1e-3;
/** Lists of prose, which a later release may leave empty. */
const REMARKS = /\.(warnings|notes)$/;
/** Of a longer list, only the first distinct items are kept. */
const MOST_ITEMS = 24;

/** Keeps the values of the fields named in `held`, and the types of all others. Prose is never kept. */
export function expectationOf(value: unknown, held: ReadonlySet<string>, isHeld = false): Expectation {
  if (value === null) return null;
  if (Array.isArray(value)) {
    const items = value.map((item) => expectationOf(item, held, isHeld));
    return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()].slice(0, MOST_ITEMS);
  }
  if (typeof value === "object") {
    const fields = Object.entries(value).map(([name, field]) => {
      const inherits = isHeld && !/^[a-z]/i.test(name);
      return [name, expectationOf(field, held, inherits || held.has(name))];
    });
    return Object.fromEntries(fields);
  }
  if (!isHeld || (typeof value === "string" && /\s/.test(value))) return `<${typeof value}>`;
  return value as Expectation;
}

/** How `actual` falls short of an expectation, as a line for each field. */
export function differences(expected: Expectation, actual: unknown, path = "$"): string[] {
  if (actual === undefined) return [`${path} is missing`];
  if (expected === null) return [];
  const unlike = [`${path} was ${brief(expected)}, and is ${brief(actual)}`];
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual)) return unlike;
    if (actual.length === 0) return expected.length === 0 || REMARKS.test(path) ? [] : unlike;
    return expected.flatMap((item) => differencesFromNearest(item, actual, `${path}[]`));
  }
  if (typeof expected === "object") {
    if (typeof actual !== "object" || actual === null || Array.isArray(actual)) return unlike;
    const fields = actual as Record<string, unknown>;
    return Object.entries(expected).flatMap(([name, field]) => differences(field, fields[name], `${path}.${name}`));
  }
  return isAlike(expected, actual) ? [] : unlike;
}

function differencesFromNearest(expected: Expectation, items: unknown[], path: string): string[] {
  const found = items.map((item) => differences(expected, item, path));
  return found.reduce((fewest, each) => (each.length < fewest.length ? each : fewest));
}

function isAlike(expected: boolean | number | string, actual: unknown): boolean {
  if (typeof expected === "string" && TYPE.test(expected)) return expected === `<${typeof actual}>`;
  if (typeof expected !== "number" || typeof actual !== "number" || Number.isInteger(expected)) {
    return expected === actual;
  }
  return Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected));
}

function brief(value: unknown): string {
  return JSON.stringify(value).slice(0, 80);
}
