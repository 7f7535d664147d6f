import { COLUMN_ROLES, type ReadOptions } from "../read-options";
import { isScalar } from "./records";

/** The options' column names that are paths into a record, such as "commit.author.date" or "$.where[0]". */
export function givenPaths(options: ReadOptions): string[] {
  const conditions = (options.where ?? []).map((condition) => condition.split(/[<>=!~]/)[0].trim());
  const names = [...COLUMN_ROLES.map((role) => options[role] ?? ""), ...conditions];
  return [...new Set(names.filter((name) => /[.[]/.test(name)))];
}

/** The scalar at a path; undefined if there is none. */
export function valueAt(record: unknown, path: string): unknown {
  let value = record;
  for (const step of stepsOf(path)) {
    if (isScalar(value) || !Object.hasOwn(value as object, step)) return undefined;
    value = (value as Record<string, unknown>)[step];
  }
  return isScalar(value) ? value : undefined;
}

export function stepsOf(path: string): string[] {
  return path
    .replace(/^\$(?=[.[])/, "")
    .split(/[.[\]]/)
    .filter(Boolean);
}
