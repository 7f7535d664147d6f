import { EXACT_SCORE, nameScore, WORD_SCORE } from "../table/column-names";
import type { Cell } from "../table/table";

/** Stands in for a record that could not be parsed. */
export class Unreadable {
  constructor(readonly reason: string) {}
}

/** Values as JSON, Parquet or a pickle holds them, and where each begins. */
export interface RecordBatch {
  records: unknown[];
  lines: number[];
}

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}

export function toCell(value: unknown): Cell {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isNaN(value) ? null : value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return typeof value === "boolean" ? String(value) : null;
}

const MOST_NESTING = 4;

/** Visits an event's scalar fields, nested ones as "outer.inner", and a GeoJSON point as longitude and latitude. */
export function visitFields(fields: Fields, visit: (name: string, cell: Cell) => void, prefix = "", depth = 0): void {
  if (fields.type === "Feature" && ("geometry" in fields || "properties" in fields)) {
    const { properties, geometry, id } = fields;
    if (id !== undefined) visit("id", toCell(id));
    if (isFields(properties)) visitFields(properties, visit, prefix, depth + 1);
    if (isFields(geometry)) visitFields(geometry, visit, "geometry.", depth + 1);
    return;
  }
  if (fields.type === "Point" && Array.isArray(fields.coordinates)) {
    for (const [axis, name] of ["longitude", "latitude", "elevation"].slice(0, fields.coordinates.length).entries()) {
      visit(name, toCell(fields.coordinates[axis]));
    }
    return;
  }
  for (const name in fields) {
    const value = fields[name];
    if (isScalar(value)) visit(prefix + name, toCell(value));
    else if (isFields(value) && depth < MOST_NESTING) visitFields(value, visit, `${prefix}${name}.`, depth + 1);
  }
}

const timeScores = new Map<string, number>();

/** The field among those that `accept` whose name most suggests a time; `given` if the user named one. */
export function timeField(fields: Fields, accept: (value: unknown) => boolean, given?: string): string | undefined {
  let best = undefined as string | undefined;
  let bestScore = WORD_SCORE - 1;
  if (timeScores.size > 10_000) timeScores.clear();
  for (const name in fields) {
    if (!accept(fields[name])) continue;
    if (!timeScores.has(name)) timeScores.set(name, nameScore(name, "time"));
    const score = name === given ? EXACT_SCORE + 1 : (timeScores.get(name) ?? 0);
    if (score > bestScore) [best, bestScore] = [name, score];
  }
  return best;
}
