import type { ReadOptions } from "../read-options";
import type { Row } from "./table";

export const ID_COLUMN = "event_id";

/** A CSV export of degrees ends with x and y again under these names, since it has no other way to say what they are. */
export const DEGREE_COLUMNS = ["longitude", "latitude"];

const DEGREES_EXPORT = /^(?:sequence,)?time,(?:mark,)?x,y,(?:z,)?(?:[^,]+,)*longitude,latitude$/;

/**
 * What an exported CSV file settles, beyond what its names would. Catalogues that give kilometres beside degrees have
 * the same header, so the first rows must really repeat x and y.
 */
export function exportDefaults(header: string[], rows: Row[]): ReadOptions | undefined {
  if (!DEGREES_EXPORT.test(header.join())) return undefined;
  const x = header.indexOf("x");
  const repeats = (row: Row): boolean => row[x] === row[header.length - 2] && row[x + 1] === row[header.length - 1];
  return rows.filter(({ length }) => length === header.length).every(repeats)
    ? { coordinates: "geographic" }
    : undefined;
}
