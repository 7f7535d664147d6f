import { joinAttributes, type NamedColumn } from "@aftershock/events";
import type { Piece } from "./pieces";

/** An attribute in a chunk's header. With `categories`, its column holds indices into them. */
export interface StoredAttribute {
  name: string;
  categories?: string[];
}

/** The attributes of all of a chunk's pieces, as columns of float64. */
export function packAttributes(pieces: Piece[]): { stored?: StoredAttribute[]; columns: Float64Array[] } {
  const columns: Float64Array[] = [];
  const stored = joinAttributes(pieces)?.map(({ name, values }): StoredAttribute => {
    if (!Array.isArray(values)) {
      columns.push(values);
      return { name };
    }
    const categories = [...new Set(values)];
    const codes = new Map(categories.map((category, code) => [category, code]));
    columns.push(Float64Array.from(values, (value) => codes.get(value) ?? 0));
    return { name, categories };
  });
  return { stored, columns };
}

export function unpackAttributes(stored: StoredAttribute[], columns: Float64Array[]): NamedColumn[] {
  return stored.map(({ name, categories }, index) => ({
    name,
    values: categories ? Array.from(columns[index], (code) => categories[code]) : columns[index],
  }));
}
